#pragma once

#include "engine/b/rules/model/rule.hpp"
#include "frontend/source/source_file.hpp"

#include <vector>

namespace uriel::frontend::pmm {

/// Reads the theories of a `.pmm` or PatchProver file, but for the proof scripts of `User_Pass`. A
/// syntax error is reported and ends its theory; the rules before it and the other theories stay.
std::vector<engine::b::rules::Theory> read(const SourceFile& source, Diagnostics& errors);

} // namespace uriel::frontend::pmm
