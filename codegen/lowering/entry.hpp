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
Entry lower_entry(const Subject& subject, Context& context, EntryOptions options);

/// Reads and checks the arguments as `uriel run` does, calls the routine and shows the final state.
/// The routine's last results say which of `Interface::sometimes_kept` it assigned. Without a
/// routine, the subject's code is one call, which is made in its place.
Routine& lower_main(const Subject& subject, const Interface& interface, Context& context,
                    Routine* entry);
/// Reads the constants, makes an object, and then makes each call that the arguments name. The
/// classes are those of the module and of all that it uses.
Routine& lower_main(const std::string& name, const engine::Implementation& implementation,
                    const Classes& classes, Context& context);

} // namespace uriel::codegen
