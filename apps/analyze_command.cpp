#include "log.h"
#include "model_input.h"
#include "options/name_patterns.h"
#include "process.h"
#include "report/structure_report.h"
#include "structure/linking_columns.h"

namespace rowfold {
namespace {

class AnalyzeCommand final : public Command {
 public:
  void declare(OptionList& options) override {
    options.text("MODEL", "FILE", kModelHelp, path_);
    options.flag("--json", "Print one JSON object", json_);
    options.texts("--factored-rows", "PATTERN", "Also tell which structure these rows have",
                  own_rows_);
    options.texts("--linking-columns", "PATTERN", "Tell what is left with these columns fixed",
                  own_columns_);
    log_.declare(options);
    input_.declare(options);
  }

  ExitCode run() override {
    Context context;
    log_.attach(context);
    input_.reading.warn_about_integers = false;
    const Model model = input_.load(path_, context).model;
    warn_about_coefficients(model, context);

    StructureReport report{model, coefficient_ranges(model)};
    const StructureDetector detector(model);
    using enum FactorizationKind;
    for (const FactorizationKind kind : {kGub, kNet, kGnet, kVub}) {
      const Stopwatch stopwatch;
      report.detections.push_back({detector.find(kind), stopwatch.seconds()});
    }
    if (!own_rows_.empty()) {
      const std::vector<Row> rows = select_rows(model, own_rows_, context);
      const Stopwatch stopwatch;
      report.own = {detector.adopt(kAuto, rows, false), stopwatch.seconds()};
    }
    report.linking_columns =
        own_columns_.empty() ? find_linking_columns(model)
                             : select_columns(model, own_columns_, "--linking-columns", context);
    report.warnings = context.warnings();
    write_standard_output(json_ ? structure_json(report) : structure_text(report));
    return ExitCode::kSuccess;
  }

 private:
  std::string path_;
  bool json_ = false;
  std::vector<std::string> own_rows_;
  std::vector<std::string> own_columns_;
  LogSettings log_;
  ModelInput input_;
};

}  // namespace

CommandEntry analyze_command() {
  return {"analyze", "Show sizes, coefficient ranges and the rows that each heuristic finds",
          "rowfold analyze model.mps\n"
          "rowfold analyze model.mps --factored-rows 'BAL*' --json",
          make_command<AnalyzeCommand>};
}

}  // namespace rowfold
