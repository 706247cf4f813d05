#pragma once

#include "cli/editing/document.hpp"
#include "cli/lsp/protocol.hpp"

#include <map>
#include <memory>
#include <string>

namespace uriel::cli::lsp {

/// One version of a text that is open in the editor.
struct Buffer {
    std::string text;
    Json version;

    /// After the `contentChanges` of a `didChange`.
    [[nodiscard]] Buffer changed(const Json& changes, Json new_version) const;
};

/// By address. A copy is a snapshot, and costs little.
using Buffers = std::map<std::string, std::shared_ptr<const Buffer>>;

/// An import that is open in the editor is read from there, saved or not.
editing::Document read_document(const Buffers& buffers, const std::string& uri);

} // namespace uriel::cli::lsp
