// A conflict in a few lines, however many members it has.
#pragma once

#include <string>
#include <vector>

#include "analysis/conflict.h"

namespace rowfold {

/// ">= 3", "<= 5", or both.
std::string bounds_text(const Model& model, const ConflictMember& member);
/// "row hours <= 160".
std::string member_text(const Model& model, const ConflictMember& member);

/// Up to `limit` members, the heaviest first.
std::vector<ConflictMember> heaviest_members(const Conflict& conflict, std::size_t limit);

/// A line for each member of a small conflict. Of a large one, the heaviest members, and how many
/// match each name pattern.
std::vector<std::string> conflict_lines(const Model& model, const Conflict& conflict);

}  // namespace rowfold
