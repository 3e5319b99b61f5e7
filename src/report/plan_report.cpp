#include "report/plan_report.h"

#include <fmt/core.h>

#include <cmath>

#include "report/json_writer.h"
#include "report/text.h"
#include "report/text_table.h"

namespace rowfold {
namespace {

// Each table of a plan fits on a screen.
constexpr std::size_t kPlanTableRows = 20;

std::string plan_figure(double value) { return fmt::format("{:.8g}", value + 0.0); }

std::string rows_left_out(std::size_t total) {
  if (total <= kPlanTableRows) return {};
  return fmt::format("and {} more; --json lists all\n", total - kPlanTableRows);
}

std::string plan_cost_table(const StochasticPlan& plan) {
  std::vector<TextRow> rows{{"expected cost", plan_figure(plan.expected_cost)},
                            {"of which in the first stage", plan_figure(plan.first_stage_cost)}};
  if (plan.mean_value) {
    rows.push_back({"optimum for mean demand (EV)", plan_figure(plan.mean_value->ev)});
    rows.push_back({"expected cost of that plan (EEV)", plan_figure(plan.mean_value->eev)});
    rows.push_back({"gain over that plan (VSS)", plan_figure(plan.mean_value->vss)});
  }
  return text_table(rows);
}

std::string plan_decision_table(const StochasticPlan& plan) {
  std::vector<TextRow> rows{{"first-stage decision", "value"}};
  std::size_t nonzeros = 0;
  for (const Decision& decision : plan.decisions) {
    if (decision.value != 0.0 && ++nonzeros <= kPlanTableRows) {
      rows.push_back({printable(decision.name), plan_figure(decision.value)});
    }
  }
  const std::size_t zeros = plan.decisions.size() - nonzeros;
  if (zeros > 0 && nonzeros <= kPlanTableRows) rows.push_back({fmt::format("{} more", zeros), "0"});
  return text_table(rows) + rows_left_out(nonzeros > kPlanTableRows ? plan.decisions.size() : 0);
}

std::string plan_risk_table(const StochasticPlan& plan) {
  std::vector<TextRow> rows{
      {"random row", "supply", "mean demand", "E[shortage]", "E[surplus]", "P[shortage]"}};
  for (const RowRisk& row :
       std::span(plan.rows).first(std::min(plan.rows.size(), kPlanTableRows))) {
    rows.push_back({printable(row.name), plan_figure(row.supply), plan_figure(row.mean_demand),
                    plan_figure(row.expected_shortage), plan_figure(row.expected_surplus),
                    plan_figure(row.shortage_probability)});
  }
  return text_table(rows) + rows_left_out(plan.rows.size());
}

std::string plan_text(const StochasticLayout& layout, const StochasticPlan& plan) {
  std::string text = describe(layout) + "\n" + plan_cost_table(plan);
  if (!plan.decisions.empty()) text += "\n" + plan_decision_table(plan);
  if (!plan.rows.empty()) text += "\n" + plan_risk_table(plan);
  return text;
}

void write_recourse_json(const StochasticPlan& plan, JsonWriter& json) {
  json.begin_array("random_rows");
  for (const RowRisk& row : plan.rows) {
    json.begin_object()
        .text("name", row.name)
        .number("supply", row.supply)
        .number("mean_demand", row.mean_demand)
        .number("expected_shortage", row.expected_shortage)
        .number("expected_surplus", row.expected_surplus)
        .number("shortage_probability", row.shortage_probability)
        .end_object();
  }
  const MeanValueComparison mean = plan.mean_value.value_or(MeanValueComparison{NAN, NAN, NAN});
  json.end_array().number("ev", mean.ev).number("eev", mean.eev).number("vss", mean.vss);
}

std::string plan_json(const StochasticLayout& layout, const StochasticPlan& plan) {
  std::string out;
  JsonWriter json(out);
  json.begin_object()
      .count("stages", layout.stages)
      .number("scenarios", std::round(std::pow(10.0, layout.log10_scenarios)))
      .number("log10_scenarios", layout.log10_scenarios)
      .boolean("simple_recourse", layout.simple_recourse)
      .number("expected_cost", plan.expected_cost)
      .number("first_stage_cost", plan.first_stage_cost)
      .begin_array("first_stage");
  for (const Decision& decision : plan.decisions) {
    json.begin_object().text("name", decision.name).number("value", decision.value).end_object();
  }
  json.end_array();
  if (layout.simple_recourse) write_recourse_json(plan, json);
  json.end_object();
  return out;
}

}  // namespace

Supplement plan_supplement(const StochasticLayout& layout, const StochasticPlan& plan) {
  return {"stochastic", plan_json(layout, plan), "The plan", plan_text(layout, plan)};
}

}  // namespace rowfold
