#include "ide/lsp/buffers.hpp"

#include <algorithm>
#include <filesystem>

namespace uriel::ide::lsp {
namespace {

/// `Positions` knows only `\n`, and the protocol counts `\r\n` and `\r` as one line end each.
std::string with_line_feeds(const std::string& text) {
    std::string plain;
    for (std::size_t i = 0; i < text.size(); ++i) {
        if (text[i] != '\r' || text[i + 1] != '\n') {
            plain += text[i] == '\r' ? '\n' : text[i];
        }
    }
    return plain;
}

Buffers::const_iterator find_open(const std::string& path, const Buffers& buffers) {
    const std::string wanted = identity(path);
    return std::ranges::find_if(
        buffers, [&](const auto& open) { return identity(path_of(open.first)) == wanted; });
}

} // namespace

std::string identity(const std::string& path) {
    std::error_code fault;
    const std::filesystem::path real = std::filesystem::weakly_canonical(path, fault);
    return fault ? path : real.string();
}

Buffer Buffer::changed(const Json& changes, Json new_version) const {
    Buffer next{text, std::move(new_version)};
    for (const Json& change : changes) {
        editing::Span old{0, next.text.size()};
        if (change.contains("range")) {
            const editing::Positions positions(next.text);
            old.begin = offset_of(change["range"].at("start"), positions);
            old.end = std::max(old.begin, offset_of(change["range"].at("end"), positions));
        }
        next.text.replace(old.begin, old.end - old.begin, with_line_feeds(change.at("text")));
    }
    return next;
}

std::string address_of(const std::string& path, const Buffers& buffers) {
    const auto open = find_open(path, buffers);
    return open == buffers.end() ? uri_of(path) : open->first;
}

editing::Document read_document(const Buffers& buffers, const std::string& uri, Imports& imports) {
    const auto read_import = [buffers, &imports](const std::string& path,
                                                 frontend::Diagnostics& errors) {
        // Stamped before it is read, or a save could slip by.
        imports.emplace(exact_uri_of(path), driver::stamp_of(path));
        if (const auto open = find_open(path, buffers); open != buffers.end()) {
            return std::make_shared<const frontend::SourceFile>(path, open->second->text);
        }
        return frontend::read_source(path, errors);
    };
    return {path_of(uri), buffers.at(uri)->text, {.read_import = read_import}};
}

} // namespace uriel::ide::lsp
