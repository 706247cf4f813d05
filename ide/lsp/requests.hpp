// Private to uriel: not installed.
#pragma once

#include "ide/editing/document.hpp"
#include "ide/lsp/buffers.hpp"
#include "ide/lsp/client.hpp"

#include <string_view>

namespace uriel::ide::lsp {

struct Request {
    const editing::Document& document;
    const Json& parameters;
    const Buffers& buffers;
    const Client& client;
    obligations::Prover& prover;
};

using Handler = Json (*)(const Request&);

/// Of a request about one document; null when the method is not known.
Handler handler_of(std::string_view method);
Json capabilities();

} // namespace uriel::ide::lsp
