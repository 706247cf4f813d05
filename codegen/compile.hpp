// Private to uriel: not installed.
#pragma once

#include "frontend/angel/module.hpp"
#include "report/results/results.hpp"

#include <cstdint>
#include <span>
#include <string>

namespace uriel::codegen {

enum class Target : std::uint8_t { Cpp, Python };

struct Options {
    Target target = Target::Cpp;
    bool is_checked = true;
    bool has_main = false;
    std::string space; ///< a C++ namespace; empty for `angel::` and the file's stem
};

/// An item of the module, as it was derived and judged.
struct Judged {
    const frontend::angel::NamedItem* written = nullptr;
    std::shared_ptr<const engine::Correctness> correctness; ///< of a development
    const report::ItemResult* result = nullptr;
    bool is_wanted = true; ///< false for a refinement that only serves a module that is
};

/// An item cannot be put into the language, though it is verified.
struct Refusal {
    frontend::Diagnostic diagnostic;
};

/// Whether it is identifiers joined by `::`, none of which C++ has taken.
bool is_namespace(const std::string& text);

/// The text of one file. Throws `Refusal`, and `std::logic_error` for an item that is not verified.
std::string compile(const frontend::angel::Module& module, std::span<const Judged> items,
                    const Options& options, obligations::Prover& prover);

} // namespace uriel::codegen
