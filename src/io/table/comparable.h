// Telling when two spellings mean the same name or word.
#pragma once

#include <string>
#include <string_view>

namespace rowfold {

/// Full-width letters, digits and signs, U+FF01 to U+FF5E, become ASCII, and no-break spaces
/// blanks.
std::string narrowed(std::string_view text);

/// The UTF-8 name with its Latin, Greek and Cyrillic letters in lower case.
std::string folded_name(std::string_view name);

/// A form that is the same for spellings that differ only in letter case, in full-width letters, in
/// how a Latin-1 accent is encoded, in a leading '#' or a closing '.' or ':', and in what joins
/// their words. Words are joined by '_'.
std::string comparable(std::string_view name);

}  // namespace rowfold
