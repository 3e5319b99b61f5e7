// How the reports spell each enumeration.
#pragma once

#include <optional>
#include <string_view>

#include "model/model.h"
#include "model/options.h"
#include "model/solution.h"
#include "model/statistics.h"

namespace rowfold {

std::string_view word_for(Status status);
std::string_view word_for(BasisStatus status);
std::string_view word_for(FactorizationKind kind);
std::string_view word_for(Sense sense);
std::string_view word_for(PivotMethod method);

std::optional<Status> status_named(std::string_view word);
std::optional<BasisStatus> basis_status_named(std::string_view word);
std::optional<Sense> sense_named(std::string_view word);

}  // namespace rowfold
