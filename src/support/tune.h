#pragma once
#include <cstdlib>
// Temporary knobs for experiments.
#define tune(name, fallback) \
  ([](double otherwise) { static const char* text = std::getenv(name); static const double value = text ? std::atof(text) : 0; return text ? value : otherwise; }(fallback))
