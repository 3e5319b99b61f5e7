// rowfold._native: the C++ interface, with plain arrays. rowfold/_problem.py is its public face.
#include <nanobind/nanobind.h>
#include <pthread.h>
#include <rowfold/rowfold.h>

#include <optional>
#include <stdexcept>

#include "conversions.h"
#include "gil.h"
#include "interrupt.h"
#include "model/words.h"
#include "rowfold/problem_state.h"
#include "runtime/errors.h"
#include "two_stage.h"

namespace rowfold::python {
namespace {

/// The thread in which Python raises KeyboardInterrupt.
unsigned long main_thread = 0;

/// A problem that refuses a second user: another thread, or its own callback. The GIL guards
/// `is_busy_`.
class Handle {
 public:
  Problem* operator->() { return &**this; }
  Problem& operator*() {
    if (is_busy_) throw std::runtime_error("the problem is in use by a call that is under way");
    return problem_;
  }

  /// Runs `work(problem, settings)` without the GIL, and raises KeyboardInterrupt after Ctrl-C.
  template <typename Work>
  void run(Settings settings, Work work) {
    const bool hears_signals = PyThread_get_thread_ident() == main_thread;
    Problem& problem = **this;
    settings.interrupt = &is_interrupted_;
    is_interrupted_ = false;
    is_busy_ = true;
    std::exception_ptr error;
    try {
      std::optional<InterruptOnSignal> on_signal;
      if (hears_signals) on_signal.emplace(is_interrupted_);
      const WithoutGil released;
      work(problem, settings);
    } catch (const std::exception&) {
      error = std::current_exception();
    }
    is_busy_ = false;
    if (PyErr_CheckSignals() != 0) throw nb::python_error();
    if (error) std::rethrow_exception(error);
  }

  void interrupt() { is_interrupted_ = true; }

 private:
  Problem problem_;
  bool is_busy_ = false;
  std::atomic<bool> is_interrupted_ = false;
};

using Class = nb::class_<Handle>;

/// A method whose arguments and result need no conversion.
template <typename R, typename... Arguments>
auto plain(R (Problem::*method)(Arguments...)) {
  return [method](Handle& self, Arguments... arguments) { return (*self.*method)(arguments...); };
}

template <typename R, typename... Arguments>
auto plain(R (Problem::*method)(Arguments...) const) {
  return [method](Handle& self, Arguments... arguments) { return (*self.*method)(arguments...); };
}

/// A method that takes only vectors.
template <typename... Items>
auto bulk(void (Problem::*method)(const std::vector<Items>&...)) {
  return [method](Handle& self, const Input<Items>&... arrays) {
    (*self.*method)(copy_of(arrays)...);
  };
}

std::vector<Term> terms_of(const Indices& indices, const Numbers& values) {
  if (indices.size() != values.size()) throw std::invalid_argument("each term needs one value");
  std::vector<Term> terms(indices.size());
  for (std::size_t k = 0; k < terms.size(); ++k) terms[k] = {indices(k), values(k)};
  return terms;
}

/// One cost from each row of the tables.
auto piecewise(void (Problem::*method)(const std::vector<int>&,
                                       const std::vector<PiecewiseCost>&)) {
  return [method](Handle& self, const Indices& indices, const Input<double, 2>& breakpoints,
                  const Input<double, 2>& slopes, const Numbers& first_values) {
    if (breakpoints.shape(0) != first_values.size() || slopes.shape(0) != first_values.size()) {
      throw std::invalid_argument("each piecewise cost needs breakpoints and slopes");
    }
    const auto row_of = [](const Input<double, 2>& table, std::size_t k) {
      const double* first = table.data() + k * table.shape(1);
      return std::vector<double>(first, first + table.shape(1));
    };
    std::vector<PiecewiseCost> costs(first_values.size());
    for (std::size_t k = 0; k < costs.size(); ++k) {
      costs[k] = {row_of(breakpoints, k), row_of(slopes, k), first_values(k)};
    }
    (*self.*method)(copy_of(indices), costs);
  };
}

void bind_changes(Class& problem) {
  problem.def("add_column", [](Handle& self, double cost, double lower, double upper,
                               const Indices& rows, const Numbers& values, nb::handle name) {
    return self->add_column(cost, lower, upper, terms_of(rows, values), bytes_of(name));
  });
  problem.def("add_row", [](Handle& self, double lower, double upper, const Indices& columns,
                            const Numbers& values, nb::handle name) {
    return self->add_row(lower, upper, terms_of(columns, values), bytes_of(name));
  });
  problem.def("add_columns", [](Handle& self, const Numbers& costs, const Numbers& lower,
                                const Numbers& upper, const Indices& starts, const Indices& rows,
                                const Numbers& values, const nb::list& names) {
    return self->add_columns(
        {borrow(costs), borrow(lower), borrow(upper), borrow(starts), borrow(rows), borrow(values)},
        names_of(names));
  });
  problem.def("add_rows", [](Handle& self, const Numbers& lower, const Numbers& upper,
                             const Indices& starts, const Indices& columns, const Numbers& values,
                             const nb::list& names) {
    return self->add_rows(copy_of(lower), copy_of(upper),
                          {copy_of(starts), copy_of(columns), copy_of(values)}, names_of(names));
  });
  problem.def("set_maximize", [](Handle& self, bool maximize) {
    self->set_sense(maximize ? Problem::Sense::kMaximize : Problem::Sense::kMinimize);
  });
  problem.def("delete_columns", bulk(&Problem::delete_columns))
      .def("delete_rows", bulk(&Problem::delete_rows))
      .def("set_objective_constant", plain(&Problem::set_objective_constant))
      .def("set_cost", plain(&Problem::set_cost))
      .def("set_column_bounds", plain(&Problem::set_column_bounds))
      .def("set_row_bounds", plain(&Problem::set_row_bounds))
      .def("set_coefficient", plain(&Problem::set_coefficient))
      .def("set_right_hand_side", plain(&Problem::set_right_hand_side))
      .def("set_costs", bulk(&Problem::set_costs))
      .def("set_columns_bounds", bulk(&Problem::set_columns_bounds))
      .def("set_rows_bounds", bulk(&Problem::set_rows_bounds))
      .def("set_columns_piecewise_costs", piecewise(&Problem::set_columns_piecewise_costs))
      .def("set_rows_piecewise_costs", piecewise(&Problem::set_rows_piecewise_costs));
}

auto all_of(double (Problem::*get)(int) const, int (Problem::*count)() const) {
  return [get, count](Handle& self) {
    return tabulate((*self.*count)(), [&](int k) { return (*self.*get)(k); });
  };
}

void bind_inspection(Class& problem) {
  problem.def("column_count", plain(&Problem::column_count))
      .def("row_count", plain(&Problem::row_count))
      .def("nonzero_count", plain(&Problem::nonzero_count))
      .def("objective_constant", plain(&Problem::objective_constant))
      .def("coefficient", plain(&Problem::coefficient))
      .def("cost", plain(&Problem::cost))
      .def("column_lower", plain(&Problem::column_lower))
      .def("column_upper", plain(&Problem::column_upper))
      .def("row_lower", plain(&Problem::row_lower))
      .def("row_upper", plain(&Problem::row_upper))
      .def("costs", all_of(&Problem::cost, &Problem::column_count))
      .def("columns_lower", all_of(&Problem::column_lower, &Problem::column_count))
      .def("columns_upper", all_of(&Problem::column_upper, &Problem::column_count))
      .def("rows_lower", all_of(&Problem::row_lower, &Problem::row_count))
      .def("rows_upper", all_of(&Problem::row_upper, &Problem::row_count));
  problem.def("maximizes", [](Handle& self) { return self->sense() == Problem::Sense::kMaximize; });
  problem.def("column_name", [](Handle& self, int k) { return text_of(self->column_name(k)); });
  problem.def("row_name", [](Handle& self, int k) { return text_of(self->row_name(k)); });
  problem.def("find_column", [](Handle& self, nb::handle name) {
    return self->find_column(bytes_of(name)).value_or(-1);
  });
  problem.def("find_row", [](Handle& self, nb::handle name) {
    return self->find_row(bytes_of(name)).value_or(-1);
  });
  problem.def("matrix", [](Handle& self) {
    SparseLines columns = self->matrix();
    return nb::make_tuple(array_of(std::move(columns.values)), array_of(std::move(columns.indices)),
                          array_of(std::move(columns.starts)));
  });
}

/// For each line that has one: its index, breakpoints, slopes and first value.
auto all_pieces(PiecewiseCost (Problem::*get)(int) const, int (Problem::*count)() const) {
  return [get, count](Handle& self) {
    nb::list pieces;
    for (int k = 0; k < (*self.*count)(); ++k) {
      PiecewiseCost cost = (*self.*get)(k);
      if (cost.slopes.empty()) continue;
      pieces.append(nb::make_tuple(k, array_of(std::move(cost.breakpoints)),
                                   array_of(std::move(cost.slopes)), cost.first_value));
    }
    return pieces;
  };
}

/// What only a pickle reads back.
void bind_pickling(Class& problem) {
  problem.def("columns_pieces", all_pieces(&Problem::column_piecewise_cost, &Problem::column_count))
      .def("rows_pieces", all_pieces(&Problem::row_piecewise_cost, &Problem::row_count));
  problem.def("annotations", [](Handle& self) {
    Annotations notes = self->annotations();
    return nb::make_tuple(text_of(notes.name), text_of(notes.objective_name),
                          array_of(std::move(notes.integer_columns)), messages_of(notes.warnings));
  });
  problem.def("set_annotations", [](Handle& self, nb::handle name, nb::handle objective_name,
                                    const Indices& integers, const nb::list& warnings) {
    self->set_annotations(
        {bytes_of(name), bytes_of(objective_name), copy_of(integers), names_of(warnings)});
  });
}

/// The callbacks are borrowed; None means that there is none.
void connect_callbacks(Settings& settings, nb::handle on_log, nb::handle on_progress) {
  if (!on_log.is_none()) {
    settings.on_log = [on_log](std::string_view line) {
      const WithGil held;
      call_back(on_log, nb::make_tuple(message_of(line)));
    };
  }
  if (!on_progress.is_none()) {
    settings.on_progress = [on_progress](const Snapshot& now) {
      const WithGil held;
      const nb::object answer =
          call_back(on_progress, nb::make_tuple(now.iterations, now.objective, now.seconds));
      return answer.is_none() || static_cast<bool>(nb::bool_(answer));
    };
  }
}

/// In the order of the fields of rowfold.Result.
nb::tuple solve(Handle& self, Settings settings, nb::handle on_log, nb::handle on_progress) {
  connect_callbacks(settings, on_log, on_progress);
  Result result;
  self.run(std::move(settings),
           [&](Problem& problem, const Settings& given) { result = problem.solve(given); });
  const auto unless_empty = [](std::vector<double>& items) {
    return items.empty() ? nb::object(nb::none()) : array_of(std::move(items));
  };
  return nb::make_tuple(
      text_of(to_string(result.status)),
      result.objective ? nb::cast(*result.objective) : nb::object(nb::none()), result.feasible,
      array_of(std::move(result.values)), array_of(std::move(result.reduced_costs)),
      array_of(std::move(result.activities)), array_of(std::move(result.duals)),
      unless_empty(result.farkas), unless_empty(result.ray), result.iterations, result.seconds,
      messages_of(result.warnings), result.barrier_iterations, text_of(result.method),
      result.bound ? nb::cast(*result.bound) : nb::object(nb::none()));
}

/// By the names of the result's fields. Those that the status does not need are left out.
nb::dict fractions_of(Handle& self) {
  nb::dict fields;
  const Fractions fractions = self->fractions().value_or(Fractions());
  if (fractions.objective) fields["objective"] = text_of(*fractions.objective);
  const auto add = [&](const char* name, const std::vector<std::string>& numbers) {
    if (!numbers.empty()) fields[name] = messages_of(numbers);
  };
  add("values", fractions.values);
  add("reduced_costs", fractions.reduced_costs);
  add("activities", fractions.activities);
  add("duals", fractions.duals);
  add("farkas", fractions.farkas);
  add("ray", fractions.ray);
  return fields;
}

nb::tuple table_of(const std::vector<BasisRanges::Range>& ranges) {
  return nb::make_tuple(tabulate(ranges.size(), [&](int k) { return ranges[k].value; }),
                        tabulate(ranges.size(), [&](int k) { return ranges[k].lower; }),
                        tabulate(ranges.size(), [&](int k) { return ranges[k].upper; }));
}

nb::list list_of(const std::vector<InfeasibleSubset::Member>& members) {
  nb::list list;
  for (const auto& [index, lower, upper] : members)
    list.append(nb::make_tuple(index, lower, upper));
  return list;
}

void bind_solving(Class& problem) {
  problem.def("solve", &solve, nb::arg(), nb::arg().none(), nb::arg().none());
  problem.def("fractions", &fractions_of);
  problem.def("interrupt", &Handle::interrupt);
  problem.def("summary_json", [](Handle& self) { return message_of(self->summary_json()); });
  problem.def("ranging", [](Handle& self, const Settings& settings) {
    BasisRanges ranges;
    self.run(settings, [&](Problem& own, const Settings& given) { ranges = own.ranging(given); });
    return nb::make_tuple(table_of(ranges.costs), table_of(ranges.right_hand_sides));
  });
  problem.def("conflict", [](Handle& self, const Settings& settings) {
    InfeasibleSubset subset;
    self.run(settings, [&](Problem& own, const Settings& given) { subset = own.conflict(given); });
    return nb::make_tuple(list_of(subset.rows), list_of(subset.columns), subset.irreducible);
  });
}

/// In the order of the fields of rowfold.Sweep, with each table flat.
nb::tuple sweep(Handle& self, Settings settings, nb::handle on_log, const Indices& kinds,
                const Indices& indices, const Input<double, 2>& table, bool finds_breakpoints,
                const Indices& columns, const Indices& rows) {
  connect_callbacks(settings, on_log, nb::none());
  Sweep plan{{}, {}, finds_breakpoints, copy_of(columns), copy_of(rows)};
  for (std::size_t k = 0; k < std::min(kinds.size(), indices.size()); ++k) {
    plan.parameters.push_back({static_cast<Parameter::Kind>(kinds(k)), indices(k)});
  }
  for (std::size_t k = 0; k < table.shape(0); ++k) {
    plan.cases.emplace_back(table.data() + k * table.shape(1),
                            table.data() + (k + 1) * table.shape(1));
  }
  std::vector<SweepCase> cases;
  self.run(std::move(settings),
           [&](Problem& problem, const Settings& given) { cases = problem.sweep(plan, given); });
  const auto flat = [&](std::vector<double> SweepCase::*field) {
    std::vector<double> all;
    for (const SweepCase& one : cases)
      all.insert(all.end(), (one.*field).begin(), (one.*field).end());
    return array_of(std::move(all));
  };
  nb::list statuses;
  for (const SweepCase& one : cases) statuses.append(text_of(to_string(one.status)));
  return nb::make_tuple(flat(&SweepCase::parameters), statuses,
                        tabulate(cases.size(), [&](int k) { return cases[k].objective; }),
                        tabulate(cases.size(), [&](int k) { return cases[k].slope; }),
                        flat(&SweepCase::values), flat(&SweepCase::duals),
                        tabulate(cases.size(), [&](int k) { return cases[k].iterations; }));
}

nb::tuple variability(Handle& self, Settings settings, nb::handle on_log, const Indices& columns,
                      double within) {
  connect_callbacks(settings, on_log, nb::none());
  Variability found;
  self.run(std::move(settings),
           [&, chosen = copy_of(columns)](Problem& own, const Settings& given) {
             found = own.variability(chosen, within, given);
           });
  return nb::make_tuple(text_of(to_string(found.status)), found.objective,
                        array_of(std::move(found.values)), array_of(std::move(found.least)),
                        array_of(std::move(found.most)));
}

void bind_sweeps(Class& problem) {
  const nb::arg any;
  problem.def("sweep", &sweep, any, nb::arg().none(), any, any, any, any, any, any);
  problem.def("variability", &variability, any, nb::arg().none(), any, any);
  problem.def("parameter", [](Handle& self, nb::handle text) {
    const Parameter found = self->parameter(bytes_of(text));
    return nb::make_tuple(static_cast<int>(found.kind), found.index);
  });
}

nb::object codes_of(const std::vector<SimplexBasis::Place>& places) {
  return tabulate(places.size(), [&](int k) { return static_cast<int>(places[k]); });
}

std::vector<SimplexBasis::Place> places_of(const Indices& codes) {
  std::vector<SimplexBasis::Place> places;
  for (const int code : copy_of(codes)) places.push_back(static_cast<SimplexBasis::Place>(code));
  return places;
}

void bind_basis(Class& problem) {
  problem.def("basis", [](Handle& self) -> nb::object {
    std::optional<SimplexBasis> basis = self->basis();
    if (!basis) return nb::none();
    return nb::make_tuple(codes_of(basis->columns), codes_of(basis->rows),
                          array_of(std::move(basis->values)),
                          array_of(std::move(basis->activities)));
  });
  problem.def("set_basis", [](Handle& self, const Indices& columns, const Indices& rows,
                              const Numbers& values, const Numbers& activities) {
    self->set_basis({places_of(columns), places_of(rows), copy_of(values), copy_of(activities)});
  });
}

void bind_files(Class& problem) {
  problem.def("read", [](Handle& self, const nb::bytes& path) {
    self.run({}, [name = path_of(path)](Problem& own, const Settings& given) {
      own = Problem::read(name, given);
    });
  });
  problem.def("write", [](Handle& self, const nb::bytes& path) {
    std::vector<std::string> warnings;
    self.run({}, [&, name = path_of(path)](Problem& own, const Settings&) {
      warnings = own.write(name);
    });
    return messages_of(warnings);
  });
  problem.def("read_basis", [](Handle& self, const nb::bytes& path) {
    return messages_of(self->read_basis(path_of(path)));
  });
  problem.def("write_basis",
              [](Handle& self, const nb::bytes& path) { self->write_basis(path_of(path)); });
  problem.def("write_solution",
              [](Handle& self, const nb::bytes& path) { self->write_solution(path_of(path)); });
}

void bind_settings(nb::module_& module) {
  nb::class_<Settings>(module, "Settings")
      .def(nb::init<>())
      .def_rw("warm_start", &Settings::warm_start)
      .def_rw("verbose", &Settings::verbose)
      .def("set", [](Settings& self, nb::handle name,
                     nb::handle value) { self.set(bytes_of(name), bytes_of(value)); })
      .def("set_factored_rows",
           [](Settings& self, const Indices& rows) { self.factored_rows = copy_of(rows); });
  module.def("solve_options", [] {
    nb::list options;
    for (const OptionDescription& option : solve_options()) {
      options.append(
          nb::make_tuple(text_of(option.name), text_of(option.help), messages_of(option.words)));
    }
    return options;
  });
}

void bind_two_stage(nb::module_& module) {
  module.def("two_stage", [](const Settings& settings, const Indices& starts, const Indices& rows,
                             const Numbers& entries, const Input<double, 2>& columns,
                             nb::handle senses, const Numbers& sides, const Input<int, 2>& places,
                             const Input<double, 2>& values, const Numbers& probabilities,
                             int first_stage_columns, int first_stage_rows, bool maximizes) {
    TwoStageArrays arrays =
        two_stage_arrays(starts, rows, entries, columns, bytes_of(senses), sides, places, values);
    arrays.core.sense = maximizes ? Sense::kMaximize : Sense::kMinimize;
    arrays.first_stage_columns = first_stage_columns;
    arrays.first_stage_rows = first_stage_rows;
    arrays.probabilities = copy_of(probabilities);
    TwoStageAnswer answer;
    Handle().run(settings, [&](Problem&, const Settings& own) {
      Context context;
      const SolveOptions options = connect(own, context).options;
      answer = solve_two_stage(std::move(arrays), options, context);
    });
    return nb::make_tuple(
        text_of(word_for(answer.status)), answer.verification.objective.value_or(NAN),
        answer.verification.bound.value_or(NAN), array_of(std::move(answer.plan)),
        array_of(std::move(answer.costs)), array_of(std::move(answer.recourse)), answer.iterations);
  });
}

/// The stock translation fails on a message that quotes a name which is not UTF-8.
void translate_errors(const std::exception_ptr& thrown, void* file_error) {
  try {
    std::rethrow_exception(thrown);
  } catch (const FileError& error) {
    PyErr_SetObject(static_cast<PyObject*>(file_error), message_of(error.what()).ptr());
  } catch (const UsageError& error) {
    PyErr_SetObject(PyExc_ValueError, message_of(error.what()).ptr());
  }
}

void bind_module(nb::module_& module) {
  // A daemon thread may well hold a problem when the interpreter ends.
  nb::set_leak_warnings(false);
  PyObject* file_error =
      PyErr_NewExceptionWithDoc("rowfold.FileError", "FILE:LINE: cause", PyExc_OSError, nullptr);
  module.attr("FileError") = nb::handle(file_error);
  nb::register_exception_translator(translate_errors, file_error);
  module.attr("version") = text_of(version());
  bind_settings(module);
  bind_two_stage(module);
  const nb::object main = nb::module_::import_("threading").attr("main_thread")();
  main_thread = nb::cast<unsigned long>(main.attr("ident"));
  pthread_atfork(nullptr, nullptr, [] { main_thread = PyThread_get_thread_ident(); });

  Class problem(module, "Problem");
  problem.def(nb::init<>());
  problem.def("assign", [](Handle& self, Handle& other) { *self = *other; });
  bind_changes(problem);
  bind_inspection(problem);
  bind_pickling(problem);
  bind_solving(problem);
  bind_sweeps(problem);
  bind_basis(problem);
  bind_files(problem);
}

}  // namespace
}  // namespace rowfold::python

NB_MODULE(_native, module) { rowfold::python::bind_module(module); }
