// Giving every row, or every column, a name of its own.
#pragma once

#include <string>

#include "io/stream/name_table.h"

namespace rowfold {

/// Names for `count` items. Item k keeps `given(k)`, unless that is empty or an earlier item's.
/// Then it gets `proposed(k)`, with a suffix if another item has that name.
template <typename I, typename Given, typename Proposed>
NameList<I> unique_names(std::int32_t count, Given given, Proposed proposed) {
  NameList<I> taken;
  for (const I index : IndexRange<I>(count)) taken.push_back(given(index));
  NameTable<I> table(taken);
  if (!table.first_repeat().valid() && !table.find("").valid()) return taken;

  NameList<I> names;
  for (const I index : IndexRange<I>(count)) {
    if (!taken[index].empty() && table.find(taken[index]) == index) {
      names.push_back(taken[index]);
      continue;
    }
    std::string name = proposed(index);
    while (table.find(name).valid()) name += "_" + std::to_string(index.value() + 1);
    names.push_back(name);
    taken.push_back(name);
    table.update();
  }
  return names;
}

}  // namespace rowfold
