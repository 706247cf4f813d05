#pragma once

#include "engine/items/item.hpp"
#include "frontend/source/source_file.hpp"
#include "logic/sets/operators.hpp"

#include <functional>
#include <string>
#include <vector>

namespace uriel::frontend {

/// What a reader makes of one file. Each task is sound whatever the errors say.
struct Loaded {
    std::vector<engine::Task> tasks;
    Diagnostics errors;
    /// The other files that were read for it, directly or not.
    std::vector<SourcePtr> imports;
    SourcePtr source; ///< set by `load`; null when the file could not be read
};

struct LoadOptions {
    /// An editor may supply its own, to read unsaved text or to refuse a path.
    std::function<SourcePtr(const std::string& path, Diagnostics& errors)> read_import =
        read_source;
    logic::sets::IntegerBounds bounds;   ///< B's MININT and MAXINT
    std::vector<std::string> rule_files; ///< for the goals of `.pog` files
    /// Under `uriel check`: the folder whose fillings of holes are taken, with no search.
    std::string certificates;

    /// Differs between options under which a file means something else.
    [[nodiscard]] std::string fingerprint() const;
};

/// In lower case; a PatchProver file counts as `.pmm`.
std::string extension_of(const std::string& path);
/// Whether the path's extension, in either case, is one that `load` reads.
bool is_input(const std::string& path);
/// Whether the file holds nothing but white space and comments, which `load` refuses.
bool is_blank(const SourceFile& source);

/// Reads and checks a file with the reader that its extension names. Bad input never throws. Call
/// it on a deep stack; several threads may do so at once.
Loaded load(const std::string& path, const LoadOptions& options = {});
Loaded load(const SourcePtr& source, const LoadOptions& options = {});

} // namespace uriel::frontend
