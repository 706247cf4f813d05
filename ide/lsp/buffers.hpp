// Private to uriel: not installed.
#pragma once

#include "driver/watch.hpp"
#include "ide/editing/document.hpp"
#include "ide/lsp/protocol.hpp"

#include <map>
#include <memory>
#include <string>

namespace uriel::ide::lsp {

/// One version of a text that is open in the editor.
struct Buffer {
    std::string text;
    Json version;

    [[nodiscard]] bool may_import() const { return text.find("import") != std::string::npos; }
    /// After the `contentChanges` of a `didChange`.
    [[nodiscard]] Buffer changed(const Json& changes, Json new_version) const;
};

/// By address. A copy is a snapshot, and costs little.
using Buffers = std::map<std::string, std::shared_ptr<const Buffer>>;

/// The same for all paths to one file.
std::string identity(const std::string& path);
/// The editor's own address for the file, if it is open there.
std::string address_of(const std::string& path, const Buffers& buffers);

/// The address of each file that a text imports, directly or not, with its stamp when it was read.
using Imports = std::map<std::string, driver::Stamp>;

/// An import that is open in the editor is read from there, saved or not. `imports` gets those that
/// could not be read too, and must outlive the document.
editing::Document read_document(const Buffers& buffers, const std::string& uri, Imports& imports);

} // namespace uriel::ide::lsp
