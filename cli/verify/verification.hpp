// Private to uriel: not installed.
#pragma once

#include "cli/core/command.hpp"
#include "cli/verify/delivery.hpp"
#include "driver/inputs.hpp"
#include "driver/proving.hpp"

namespace uriel::cli {

/// What changes the meaning of a file.
std::vector<Parameter> loading_parameters();
frontend::LoadOptions load_options_of(const Arguments& arguments);

/// Those, the paths and `--only`.
std::vector<Parameter> selection_parameters();
/// What those ask for, and `--shard` if it is declared. Throws `UsageError`.
driver::Selection selection_of(const Arguments& arguments);

struct Verification {
    Exit status;
    std::vector<std::string> files; ///< all that were read
};

/// What a long run may be asked for.
struct LongRun {
    bool logs_progress = false;
    bool reports_in_part = false; ///< when it is interrupted
};

/// One run of `uriel verify`, from the paths to the delivered report.
Verification verify(const driver::Selection& selection, const driver::ProvingOptions& options,
                    const Delivery& delivery, const LongRun& long_run = {});

} // namespace uriel::cli
