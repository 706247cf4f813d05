// Private to uriel: not installed.
#pragma once

#include "engine/modules/written.hpp"
#include "report/derivation/derivation.hpp"

// What `uriel show` prints of procedures and modules, apart from their steps and their code.
namespace uriel::report {

void write_heading(std::ostream& out, const std::string& name, const engine::Procedure& procedure,
                   const DerivationLayout& layout);

/// Its variables, and its invariant or its coupling.
void write_state(std::ostream& out, const engine::WrittenModule& module,
                 const DerivationLayout& layout);

/// The part's abstract statement; then what that owes, or the law by which it becomes a concrete
/// one.
void write_part(std::ostream& out, const engine::WrittenModule& module, std::size_t position,
                const DerivationLayout& layout);

} // namespace uriel::report
