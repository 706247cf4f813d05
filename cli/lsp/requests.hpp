#pragma once

#include "cli/editing/document.hpp"
#include "cli/editing/provers.hpp"
#include "cli/lsp/protocol.hpp"

#include <string_view>

namespace uriel::cli::lsp {

struct Request {
    const editing::Document& document;
    const Json& parameters;
    editing::Provers& provers;
    const editing::Abandoned& abandoned;
};

using Handler = Json (*)(const Request&);

/// Of a request about one document; null when the method is not known.
Handler handler_of(std::string_view method);
Json capabilities();

} // namespace uriel::cli::lsp
