#include "cli/lsp/protocol.hpp"

#include <cctype>
#include <charconv>
#include <filesystem>

#include <fmt/core.h>

namespace uriel::cli::lsp {
namespace {

constexpr std::string_view file_scheme = "file://";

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
    if (!uri.starts_with(file_scheme)) {
        return std::string(uri);
    }
    std::string path;
    for (std::size_t i = uri.find('/', file_scheme.size()); i < uri.size(); ++i) {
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
    std::string uri(file_scheme);
    for (const char letter : std::filesystem::absolute(path).lexically_normal().string()) {
        const auto byte = static_cast<unsigned char>(letter);
        const bool plain = std::isalnum(byte) != 0 || is_among(letter, "/-._~");
        uri += plain ? std::string(1, letter) : fmt::format("%{:02X}", byte);
    }
    return uri;
}

std::string prose(std::string_view text) {
    std::string escaped;
    for (const char letter : text) {
        escaped += is_among(letter, "\\`*_[]<>#&~|") ? "\\" : "";
        escaped += letter;
    }
    return escaped;
}

std::string code_block(std::string_view text) {
    std::string fence = "```";
    while (text.find(fence) != std::string_view::npos) {
        fence += fence;
    }
    return fmt::format("{}angel\n{}\n{}\n", fence, text, fence);
}

} // namespace uriel::cli::lsp
