// Private to uriel: not installed.
#pragma once

#include "ide/editing/workers.hpp"
#include "ide/lsp/buffers.hpp"
#include "ide/lsp/client.hpp"

// What the language server asks of a worker, and how the worker answers.
namespace uriel::ide::lsp {

/// Answered by `{imports}`, and then by `{diagnostics, complete}` for each publication.
std::string check_request(const Buffers& buffers, const std::string& uri);
/// Of a method that has a handler. Answered by `{result}`, or by `{invalid}` with the reason.
std::string method_request(const Buffers& buffers, const std::string& uri,
                           const std::string& method, const Json& parameters, const Client& client);

void answer_in_worker(const std::string& line, editing::Checker& checker, const editing::Say& say,
                      const editing::Abandoned& abandoned);

} // namespace uriel::ide::lsp
