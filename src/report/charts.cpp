#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "report/svg.h"
#include "report/text.h"

namespace rowfold {
namespace {

// The plotting area, inside a picture of 480 by 300.
constexpr int kPlotLeft = 84;
constexpr int kPlotRight = 460;
constexpr int kPlotTop = 12;
constexpr int kPlotBottom = 256;

/// Maps values to pixels, between round numbers.
class Axis {
 public:
  Axis(const std::vector<double>& values, int first_pixel, int last_pixel)
      : first_pixel_(first_pixel), last_pixel_(last_pixel) {
    double least = kInfinity;
    double greatest = -kInfinity;
    bool whole = true;
    for (const double value : values) {
      if (!std::isfinite(value)) continue;
      least = std::min(least, value);
      greatest = std::max(greatest, value);
      whole = whole && value == std::floor(value);
    }
    if (least > greatest) least = greatest = 0.0;
    // The labels have six digits, so a narrower axis would repeat them.
    const double span = std::max({greatest - least, 1e-4 * std::abs(least), whole ? 4.0 : 1e-9});
    step_ = round_step(span / 4.0);
    low_ = std::floor(least / step_);
    steps_ = std::clamp(static_cast<int>(std::ceil(greatest / step_ - low_)), 1, 8);
  }

  int pixel(double value) const {
    const double share = (value / step_ - low_) / steps_;
    return first_pixel_ + static_cast<int>(std::lround(share * (last_pixel_ - first_pixel_)));
  }
  std::vector<double> ticks() const {
    std::vector<double> ticks(steps_ + 1);
    for (int k = 0; k <= steps_; ++k) ticks[k] = (low_ + k) * step_ + 0.0;
    return ticks;
  }

 private:
  /// The least of 1, 2 and 5 times a power of ten that is at least `least`.
  static double round_step(double least) {
    const double power = std::pow(10.0, std::floor(std::log10(std::min(least, 1e307))));
    for (const double factor : {1.0, 2.0, 5.0}) {
      if (factor * power >= least) return factor * power;
    }
    return 10.0 * power;
  }

  int first_pixel_;
  int last_pixel_;
  double step_ = 1.0;
  double low_ = 0.0;  // In steps.
  int steps_ = 1;
};

std::string chart(const Series& series, const Axis& x, const Axis& y, const std::string& marks) {
  const std::string x_label = html_escaped(series.x_label);
  const std::string y_label = html_escaped(series.y_label);
  std::string svg = fmt::format(
      "<svg class=\"chart\" role=\"img\" aria-label=\"{} against {}\" viewBox=\"0 0 480 300\">\n",
      y_label, x_label);
  for (const double tick : y.ticks()) {
    svg += fmt::format(
        "<path class=\"grid\" d=\"M{0} {1}H{2}\"/>"
        "<text x=\"{0}\" y=\"{1}\" dx=\"-6\" dy=\"4\" text-anchor=\"end\">{3:g}</text>\n",
        kPlotLeft, y.pixel(tick), kPlotRight, tick);
  }
  for (const double tick : x.ticks()) {
    svg +=
        fmt::format("<text x=\"{}\" y=\"{}\">{:g}</text>\n", x.pixel(tick), kPlotBottom + 17, tick);
  }
  return svg + fmt::format(
                   "<text x=\"{}\" y=\"294\">{}</text>"
                   "<text transform=\"translate(11 {}) rotate(-90)\">{}</text>\n{}</svg>",
                   (kPlotLeft + kPlotRight) / 2, x_label, (kPlotTop + kPlotBottom) / 2, y_label,
                   marks);
}

bool is_drawable(const Series& series, std::size_t k) {
  return std::isfinite(series.x[k]) && std::isfinite(series.y[k]);
}

}  // namespace

std::string line_chart(const Series& series) {
  const Axis x(series.x, kPlotLeft, kPlotRight);
  const Axis y(series.y, kPlotBottom, kPlotTop);
  std::string points;
  for (std::size_t k = 0; k < series.x.size(); ++k) {
    if (!is_drawable(series, k)) continue;
    points += fmt::format("{},{} ", x.pixel(series.x[k]), y.pixel(series.y[k]));
  }
  return chart(series, x, y, fmt::format("<polyline class=\"line\" points=\"{}\"/>", points));
}

std::string scatter_chart(const Series& series) {
  std::vector<double> both = series.x;
  both.insert(both.end(), series.y.begin(), series.y.end());
  const Axis x(both, kPlotLeft, kPlotRight);
  const Axis y(both, kPlotBottom, kPlotTop);
  std::vector<Flag> drawn((kPlotRight + 1) * (kPlotBottom + 1));
  std::string dots;
  for (std::size_t k = 0; k < series.x.size(); ++k) {
    if (!is_drawable(series, k)) continue;
    const int across = std::clamp(x.pixel(series.x[k]), kPlotLeft, kPlotRight);
    const int down = std::clamp(y.pixel(series.y[k]), kPlotTop, kPlotBottom);
    if (std::exchange(drawn[down / 2 * kPlotRight + across / 2], true)) continue;
    dots += fmt::format("M{} {}h0", across, down);
  }
  return chart(series, x, y,
               fmt::format("<path class=\"diagonal\" d=\"M{} {}L{} {}\"/>"
                           "<path class=\"dots\" d=\"{}\"/>",
                           kPlotLeft, kPlotBottom, kPlotRight, kPlotTop, dots));
}

}  // namespace rowfold
