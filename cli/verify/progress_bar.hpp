// Private to uriel: not installed.
#pragma once

#include "driver/batch.hpp"

#include <chrono>

namespace uriel::cli {

/// One line on standard error, drawn only on a terminal.
class ProgressBar {
public:
    ProgressBar();

    void show(const driver::BatchProgress& progress);
    /// Call it before anything else is printed.
    void clear();

private:
    bool enabled_;
    bool visible_ = false;
    std::chrono::steady_clock::time_point next_drawing_;
};

} // namespace uriel::cli
