#pragma once

#include "cli/editing/positions.hpp"

#include <string>
#include <string_view>

#include <nlohmann/json.hpp>

namespace uriel::cli::lsp {

using Json = nlohmann::json;

Json range_of(editing::Span span, const editing::Positions& positions);
std::size_t offset_of(const Json& position, const editing::Positions& positions);

/// Of a `file:` address; any other address stands for itself.
std::string path_of(std::string_view uri);
std::string uri_of(const std::string& path);

/// Markdown in which the text is only text.
std::string prose(std::string_view text);
std::string code_block(std::string_view text);

} // namespace uriel::cli::lsp
