// Private to uriel: not installed.
#pragma once

#include "codegen/lowering/interface.hpp"

namespace uriel::codegen {

/// What is made of one item.
struct Entry {
    Routine* routine = nullptr;
    Routine* main = nullptr; ///< runs it on a command line's arguments; null unless asked for
};

struct EntryOptions {
    bool is_checked = true;
    bool has_main = false;
};

/// The context has a prover.
Entry lower_entry(const Subject& subject, Context& context, const engine::syntax::Names& names,
                  EntryOptions options);

/// Reads and checks the arguments as `uriel run` does, calls the routine and shows the final state.
/// The routine's last results say which of `Interface::sometimes_kept` it assigned.
Routine& lower_main(const Subject& subject, const Interface& interface, TermLowering& entry);

} // namespace uriel::codegen
