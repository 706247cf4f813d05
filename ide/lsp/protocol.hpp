// Private to uriel: not installed.
#pragma once

#include "ide/editing/positions.hpp"

#include <string>
#include <string_view>

#include <nlohmann/json.hpp>

namespace uriel::ide::lsp {

using Json = nlohmann::json;

Json range_of(editing::Span span, const editing::Positions& positions);
std::size_t offset_of(const Json& position, const editing::Positions& positions);

/// Of a `file:` address; any other address stands for itself.
std::string path_of(std::string_view uri);
std::string uri_of(const std::string& path);
/// Keeps each `..`, which after a symbolic link leads elsewhere than it seems to.
std::string exact_uri_of(const std::string& path);

std::string line_of(const Json& message);

} // namespace uriel::ide::lsp
