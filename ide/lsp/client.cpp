#include "ide/lsp/client.hpp"

#include <fmt/core.h>

namespace uriel::ide::lsp {

Client Client::of(const Json& parameters) {
    const auto declared = [&](const std::string& path) {
        const Json::json_pointer pointer("/capabilities/textDocument/" + path);
        return parameters.contains(pointer) ? parameters[pointer] : Json();
    };
    Client client;
    for (const Json& format : declared("hover/contentFormat")) { // the preferred one first
        if (format == "markdown" || format == "plaintext") {
            client.markdown = format == "markdown";
            break;
        }
    }
    client.nested_symbols = declared("documentSymbol/hierarchicalDocumentSymbolSupport") == true;
    // An editor that lists kinds thereby promises to cope with any other.
    client.all_symbol_kinds = declared("documentSymbol/symbolKind/valueSet").is_array();
    return client;
}

std::string Client::prose(std::string_view text) const {
    constexpr std::string_view special = "\\`*_[]<>#&~|";
    std::string escaped;
    for (const char letter : text) {
        escaped += markdown && special.find(letter) != std::string_view::npos ? "\\" : "";
        escaped += letter;
    }
    return escaped;
}

std::string Client::code_block(std::string_view text) const {
    if (!markdown) {
        return fmt::format("{}\n", text);
    }
    std::string fence = "```";
    while (text.find(fence) != std::string_view::npos) {
        fence += fence;
    }
    return fmt::format("{}angel\n{}\n{}\n", fence, text, fence);
}

} // namespace uriel::ide::lsp
