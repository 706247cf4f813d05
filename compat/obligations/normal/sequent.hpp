#pragma once

#include "obligations/normal/normal_form.hpp"

namespace uriel::obligations {

/// Deprecated: the name is now that of the kernel's sequent.
using Sequent = NormalForm;

} // namespace uriel::obligations
