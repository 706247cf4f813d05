// Private to uriel: not installed.
#pragma once

#include "driver/inputs.hpp"
#include "driver/proving.hpp"

#include <chrono>

namespace uriel::driver {

/// One run over a selection: making it loads the inputs, and `prove` gives the report.
class Run {
public:
    /// Throws `UsageError` for options that cannot be met. Bad input is only among the errors.
    Run(const Selection& selection, const ProvingOptions& options);

    [[nodiscard]] const Inputs& inputs() const { return inputs_; }
    Proving& proving() { return proving_; }

    /// Call it once. The report has the inputs' errors too, and the cache is saved.
    report::Report prove(const BatchObserver& observer = {});
    /// Those of the report's errors that arose in `prove`.
    [[nodiscard]] const frontend::Diagnostics& late_errors() const { return late_errors_; }

private:
    std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
    Proving proving_;
    Inputs inputs_;
    frontend::Diagnostics late_errors_;
};

} // namespace uriel::driver
