// Private to uriel: not installed.
#pragma once

#include "codegen/compile.hpp"
#include "engine/modules/clients.hpp"

#include <expected>

// Which items of a file are compiled, and which must be verified for that.
namespace uriel::codegen {

/// Whether code can be made of it, once it is verified.
bool has_code(const frontend::angel::NamedItem& item);
/// A refinement is not, unless it is the last one here of a module in another file.
bool is_compiled_unasked(const frontend::angel::Module& file,
                         const frontend::angel::NamedItem& item);

/// Of a refinement, itself; of another module, the last that is verified and has reached code.
std::expected<engine::ImplementationPtr, std::string>
implementation_for(const frontend::angel::Module& file, const frontend::angel::NamedItem& module,
                   obligations::Prover& prover);

struct Selection {
    std::vector<Judged> items;             ///< still to be judged
    std::vector<std::string> without_code; ///< why a module has none
};
/// After each module comes the refinement that serves it; or, if none does, all of them, so that
/// what they lack is reported.
Selection select(const frontend::angel::Module& file,
                 std::span<const frontend::angel::NamedItem* const> wanted,
                 obligations::Prover& prover);

} // namespace uriel::codegen
