// Private to uriel: not installed.
#pragma once

#include "report/results/results.hpp"

namespace uriel::report {

/// What an item may not have, if it is to pass.
struct Denied {
    bool axioms = false; ///< anything that it leans on and that is trusted without proof
    bool warnings = false;
    bool holes = false; ///< a `?`, a loop without its annotations, or `auto`
};

/// An item that has what is denied becomes `Failed`. It gains a failed step that says why, so each
/// format shows it as it does any failure. One that is refuted or failed already stays as it is.
void deny(ItemResult& item, Denied denied);
void deny(Report& report, Denied denied);

} // namespace uriel::report
