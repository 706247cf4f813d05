#include "cli/lsp/buffers.hpp"

#include <algorithm>
#include <filesystem>

namespace uriel::cli::lsp {
namespace {

std::filesystem::path identity(const std::string& path) {
    std::error_code fault;
    const std::filesystem::path real = std::filesystem::weakly_canonical(path, fault);
    return fault ? std::filesystem::path(path) : real;
}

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

} // namespace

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

editing::Document read_document(const Buffers& buffers, const std::string& uri) {
    const auto read_import = [buffers](const std::string& path, frontend::Diagnostics& errors) {
        for (const auto& [address, buffer] : buffers) {
            if (identity(path_of(address)) == identity(path)) {
                return std::make_shared<const frontend::SourceFile>(path, buffer->text);
            }
        }
        return frontend::read_source(path, errors);
    };
    return {path_of(uri), buffers.at(uri)->text, {.read_import = read_import}};
}

} // namespace uriel::cli::lsp
