#include "report/structure_report.h"

#include <fmt/core.h>

#include <array>
#include <cmath>

#include "model/words.h"
#include "report/json_writer.h"
#include "report/summary.h"
#include "report/text_table.h"

namespace rowfold {
namespace {

struct NamedRange {
  const char* key;
  const char* label;
  MagnitudeRange range;
};

std::array<NamedRange, 4> named_ranges(const CoefficientRanges& ranges) {
  return {{{"matrix", "matrix", ranges.matrix},
           {"costs", "costs", ranges.costs},
           {"bounds", "bounds", ranges.bounds},
           {"right_hand_sides", "right-hand sides", ranges.right_hand_sides}}};
}

std::string shape_text(const Model& model) {
  int equations = 0;
  int ranged = 0;
  for (const Row row : model.rows()) {
    equations += model.row_lower[row] == model.row_upper[row];
    ranged += model.row_lower[row] != model.row_upper[row] &&
              std::isfinite(model.row_upper[row] - model.row_lower[row]);
  }
  int free = 0;
  int bounded = 0;
  for (const Column column : model.columns()) {
    free += std::isinf(model.column_lower[column]) && std::isinf(model.column_upper[column]);
    bounded += std::isfinite(model.column_upper[column] - model.column_lower[column]);
  }
  return text_table({{"Model", model.name + ": " + size_text(model)},
                     {"Sense", std::string(word_for(model.sense))},
                     {"Rows", fmt::format("{} equal, {} ranged, {} other", equations, ranged,
                                          model.row_count() - equations - ranged)},
                     {"Columns", fmt::format("{} free, {} with two bounds, {} with one; {} integer",
                                             free, bounded, model.column_count() - free - bounded,
                                             model.integer_columns.size())}},
                    2);
}

TextRow detection_row(const Model& model, const Detection& detection, const char* suffix) {
  const auto found = static_cast<int>(detection.structure.rows.size());
  return {fmt::format("{}{}", word_for(detection.structure.kind), suffix), std::to_string(found),
          fmt::format("{:.1f}%", 100.0 * found / std::max(model.row_count(), 1)),
          std::to_string(model.row_count() - found), fmt::format("{:.3f}", detection.seconds)};
}

}  // namespace

std::string structure_text(const StructureReport& report) {
  std::vector<TextRow> magnitudes = {{"Magnitudes", "Smallest", "Largest"}};
  for (const NamedRange& named : named_ranges(report.ranges)) {
    const auto cell = [&](double value) {
      return named.range.empty() ? "-" : fmt::format("{:.3g}", value);
    };
    magnitudes.push_back({named.label, cell(named.range.smallest), cell(named.range.largest)});
  }
  std::vector<TextRow> found = {
      {"Structure", "Factored rows", "Share", "Explicit rows", "Seconds"}};
  for (const Detection& detection : report.detections) {
    found.push_back(detection_row(report.model, detection, ""));
  }
  if (report.own) found.push_back(detection_row(report.model, *report.own, " (your rows)"));
  return shape_text(report.model) + "\n" + text_table(magnitudes) + "\n" + text_table(found);
}

std::string structure_json(const StructureReport& report) {
  const auto row_count = [](const Detection& detection) {
    return static_cast<std::int64_t>(detection.structure.rows.size());
  };
  std::string text;
  JsonWriter json(text);
  json.begin_object().count("format", kSummaryFormat).text("model", report.model.name);
  json.text("sense", word_for(report.model.sense));
  add_size(json, report.model);
  json.begin_object("structure");
  for (const Detection& detection : report.detections) {
    json.count(word_for(detection.structure.kind), row_count(detection));
  }
  json.end_object();
  if (report.own) {
    json.begin_object("factored_rows").text("kind", word_for(report.own->structure.kind));
    json.count("rows", row_count(*report.own)).end_object();
  }
  json.begin_object("magnitudes");
  for (const NamedRange& named : named_ranges(report.ranges)) {
    json.begin_object(named.key).number("smallest", named.range.smallest);
    json.number("largest", named.range.empty() ? NAN : named.range.largest).end_object();
  }
  json.end_object().texts("warnings", report.warnings).end_object();
  return text + '\n';
}

}  // namespace rowfold
