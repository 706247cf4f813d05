#include "ide/lsp/protocol.hpp"

#include <cctype>
#include <charconv>
#include <filesystem>

#include <fmt/core.h>
#include <strings.h>

namespace uriel::ide::lsp {
namespace {

constexpr std::string_view file_scheme = "file:";

bool is_among(char letter, std::string_view letters) {
    return letters.find(letter) != std::string_view::npos;
}

} // namespace

Json range_of(editing::Span span, const editing::Positions& positions) {
    const auto position = [&](std::size_t offset) {
        const editing::Point point = positions.point(offset);
        return Json{{"line", point.line}, {"character", point.character}};
    };
    return {{"start", position(span.begin)}, {"end", position(span.end)}};
}

std::size_t offset_of(const Json& position, const editing::Positions& positions) {
    return positions.offset({position.at("line"), position.at("character")});
}

std::string path_of(std::string_view uri) {
    if (uri.size() < file_scheme.size() ||
        strncasecmp(uri.data(), file_scheme.data(), file_scheme.size()) != 0) {
        return std::string(uri);
    }
    uri.remove_prefix(file_scheme.size());
    std::string path;
    // RFC 8089 allows `file:/path` as well as `file:///path` and `file://host/path`.
    for (std::size_t i = uri.starts_with("//") ? uri.find('/', 2) : 0; i < uri.size(); ++i) {
        unsigned char byte = 0;
        const char* digits = uri.data() + i + 1;
        const bool escaped = uri[i] == '%' && i + 2 < uri.size() &&
                             std::from_chars(digits, digits + 2, byte, 16).ptr == digits + 2;
        path += escaped ? static_cast<char>(byte) : uri[i];
        i += escaped ? 2 : 0;
    }
    return path;
}

std::string uri_of(const std::string& path) {
    return exact_uri_of(std::filesystem::absolute(path).lexically_normal().string());
}

std::string exact_uri_of(const std::string& path) {
    std::string uri = std::string(file_scheme) + "//";
    for (const char letter : std::filesystem::absolute(path).string()) {
        const auto byte = static_cast<unsigned char>(letter);
        const bool plain = std::isalnum(byte) != 0 || is_among(letter, "/-._~");
        uri += plain ? std::string(1, letter) : fmt::format("%{:02X}", byte);
    }
    return uri;
}

std::string line_of(const Json& message) {
    return message.dump(-1, ' ', false, Json::error_handler_t::replace);
}

} // namespace uriel::ide::lsp
