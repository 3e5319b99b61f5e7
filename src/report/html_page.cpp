#include "report/html_page.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "model/words.h"
#include "report/summary.h"
#include "report/svg.h"
#include "report/text.h"

namespace rowfold {
namespace {

constexpr std::size_t kDualsShown = 15;
constexpr std::size_t kSummaryLinesShown = 200;

constexpr std::string_view kStyleSheet = R"(
:root { color-scheme: light dark; --ink: #1d2430; --soft: #5b6675; --rule: #d9dee5; --paper: #fff;
        --factored: #0a64c8; --explicit: #d2600a; }
@media (prefers-color-scheme: dark) {
  :root { --ink: #e4e8ee; --soft: #9aa5b4; --rule: #39414d; --paper: #14181f;
          --factored: #5aa9ff; --explicit: #ffa04d; } }
body { font: 15px/1.5 system-ui, sans-serif; color: var(--ink); background: var(--paper);
       max-width: 62rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: anywhere; }
h1 { margin-bottom: .6rem; } h2 { font-size: 1.15rem; margin: 1.8rem 0 .5rem; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: .12rem 1.4rem .12rem 0; text-align: left; vertical-align: top; }
th { color: var(--soft); font-weight: 500; white-space: nowrap; } td { white-space: pre-wrap; }
.numbers tr { border-bottom: 1px solid var(--rule); }
.numbers tr > :not(:first-child) { text-align: right; }
.pair { display: grid; grid-template-columns: repeat(auto-fit, minmax(18rem, 1fr)); gap: 1.5rem; }
figure { margin: 0; max-width: 31rem; } figcaption, p { color: var(--soft); margin: .3rem 0; }
pre { overflow-x: auto; } svg { display: block; width: 100%; }
.matrix { aspect-ratio: 10 / 7; outline: 1px solid var(--rule); shape-rendering: crispEdges; }
.factored { color: var(--factored); stroke: var(--factored); }
.explicit { color: var(--explicit); stroke: var(--explicit); }
.chart { font-size: 12px; fill: var(--soft); text-anchor: middle; }
.grid { stroke: var(--rule); } .diagonal { stroke: var(--explicit); }
.line { fill: none; stroke: var(--factored); stroke-width: 2; stroke-linejoin: round; }
.dots { stroke: var(--factored); stroke-width: 4; stroke-linecap: round; opacity: .7; }
)";

std::string figure(const std::string& picture, std::string_view caption) {
  return fmt::format("<figure>{}<figcaption>{}</figcaption></figure>\n", picture, caption);
}

std::string summary_section(const Report& report) {
  std::string html = "<table>\n";
  std::size_t continued = 0;
  for (const TextRow& fact : summary_facts(report)) {
    continued = fact[0].empty() ? continued + 1 : 0;
    if (continued > kSummaryLinesShown) continue;
    html += fmt::format("<tr><th>{}</th><td>{}</td></tr>\n", html_escaped(fact[0]),
                        continued == kSummaryLinesShown ? "  and more" : html_escaped(fact[1]));
  }
  for (const std::string& warning : report.warnings) {
    html += fmt::format("<tr><th>Warning</th><td>{}</td></tr>\n", html_escaped(warning));
  }
  return html + "</table>\n";
}

std::string supplement_section(const Supplement& supplement) {
  if (supplement.key.empty()) return "";
  std::string html =
      fmt::format("<h2>{}</h2>\n<div class=\"pair\"><pre>", html_escaped(supplement.title));
  for (const std::string_view line : split(supplement.text, '\n')) {
    html += html_escaped(line) + "\n";
  }
  html += "</pre>\n";
  if (!supplement.observed.empty()) {
    html += figure(scatter_chart({"observed", "fitted", supplement.observed, supplement.fitted}),
                   "Fitted against observed values");
  }
  return html + "</div>\n";
}

std::string matrix_section(const Report& report) {
  const std::vector<Row>& factored = report.result.statistics.factored_rows;
  std::string figures = figure(matrix_picture(report.model, factored, false), "As read");
  if (!factored.empty()) {
    figures += figure(matrix_picture(report.model, factored, true),
                      "With the factored rows grouped, block by block");
  }
  return fmt::format(
      "<h2>The matrix</h2>\n<p><b class=\"factored\">{}</b> and <b class=\"explicit\">{}</b>, "
      "explicit or removed by presolve. A stronger colour means more nonzeros.</p>\n"
      "<div class=\"pair\">{}</div>\n",
      counted(factored.size(), "factored row"),
      counted(report.model.row_count() - factored.size(), "other row"), figures);
}

std::string history_section(const std::vector<Progress>& history) {
  const std::string heading = "<h2>Over the pivots</h2>\n";
  if (history.size() < 2) return heading + "<p>There were too few pivots to draw.</p>\n";
  Series objective{"pivots", "objective"};
  Series kernel{"pivots", "rows"};
  for (const Progress& sample : history) {
    objective.x.push_back(static_cast<double>(sample.iterations));
    objective.y.push_back(sample.objective);
    kernel.y.push_back(sample.kernel_dimension);
  }
  kernel.x = objective.x;
  return heading + "<div class=\"pair\">" + figure(line_chart(kernel), "The kernel's size") +
         figure(line_chart(objective), "The objective") + "</div>\n";
}

std::string duals_section(const Model& model, const Solution& solution) {
  if (solution.status != Status::kOptimal && solution.status != Status::kWithinGap) return "";
  std::vector<std::pair<double, Variable>> order;
  for (const Row row : model.rows()) {
    const double size = std::abs(solution.prices[model.variable(row)]);
    if (size > 0.0) order.emplace_back(-size, model.variable(row));
  }
  const std::string heading = "<h2>The largest duals</h2>\n";
  if (order.empty()) return heading + "<p>All duals are zero.</p>\n";
  const std::size_t shown = std::min(order.size(), kDualsShown);
  std::partial_sort(order.begin(), order.begin() + shown, order.end());
  order.resize(shown);
  std::string html = heading +
                     "<table class=\"numbers\">\n<tr><th>Row</th><th>Dual</th><th>Activity</th>"
                     "<th>Status</th></tr>\n";
  for (const auto& [size, logical] : order) {
    html += fmt::format("<tr><td>{}</td><td>{:.8g}</td><td>{:.8g}</td><td>{}</td></tr>\n",
                        html_escaped(model.name_of(logical)), solution.prices[logical],
                        solution.values[logical] + 0.0, word_for(solution.statuses[logical]));
  }
  return html + "</table>\n";
}

}  // namespace

std::string html_page(const Report& report) {
  return fmt::format(
      "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
      "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
      "<title>{0} - rowfold</title>\n<style>{1}</style>\n</head>\n<body>\n<h1>{0}</h1>\n"
      "{2}{3}{4}{5}{6}</body>\n</html>\n",
      html_escaped(report.model.name), kStyleSheet, summary_section(report),
      supplement_section(report.supplement), matrix_section(report),
      history_section(report.result.statistics.history),
      duals_section(report.model, report.result.solution));
}

}  // namespace rowfold
