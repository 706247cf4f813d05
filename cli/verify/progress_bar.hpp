// Private to uriel: not installed.
#pragma once

#include "driver/batch.hpp"

#include <chrono>

namespace uriel::cli {

/// One line on standard error, drawn only on a terminal. Elsewhere, if it `logs`, a new line now
/// and then.
class ProgressBar {
public:
    explicit ProgressBar(bool logs = false);

    void show(const driver::BatchProgress& progress);
    /// Call it before anything else is printed.
    void clear();

private:
    void log(const driver::BatchProgress& progress);

    bool enabled_;
    bool logs_;
    std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
    bool visible_ = false;
    std::chrono::steady_clock::time_point next_drawing_;
};

} // namespace uriel::cli
