#include "ide/lsp/worker.hpp"

#include "ide/format/format.hpp"
#include "ide/lsp/diagnostics.hpp"
#include "ide/lsp/requests.hpp"

#include <fmt/core.h>

namespace uriel::ide::lsp {
namespace {

Json request_about(const Buffers& buffers, const std::string& uri) {
    Json request = {{"uri", uri}};
    const bool may_import = buffers.at(uri)->may_import();
    for (const auto& [address, buffer] : buffers) {
        if (may_import || address == uri) {
            request["texts"][address] = buffer->text;
        }
    }
    return request;
}

} // namespace

std::string check_request(const Buffers& buffers, const std::string& uri) {
    return line_of(request_about(buffers, uri));
}

std::string method_request(const Buffers& buffers, const std::string& uri,
                           const std::string& method, const Json& parameters,
                           const Client& client) {
    Json request = request_about(buffers, uri);
    request["method"] = method;
    request["parameters"] = parameters;
    request["client"] = client;
    return line_of(request);
}

void answer_in_worker(const std::string& line, editing::Checker& checker, const editing::Say& say,
                      const editing::Abandoned& abandoned) {
    const Json request = Json::parse(line);
    Buffers buffers;
    for (const auto& [address, text] : request.at("texts").items()) {
        buffers[address] = std::make_shared<Buffer>(Buffer{text.get<std::string>()});
    }
    Imports imports;
    const editing::Document document = read_document(buffers, request.at("uri"), imports);
    if (!request.contains("method")) {
        say(line_of({{"imports", imports}}));
        diagnose(document, checker, abandoned, [&](Json found, bool complete) {
            say(line_of({{"diagnostics", std::move(found)}, {"complete", complete}}));
        });
        return;
    }
    const Handler handler = handler_of(request.at("method").get<std::string>());
    const auto client = request.at("client").get<Client>();
    try {
        say(line_of({{"result", handler({document, request.at("parameters"), buffers, client,
                                         checker.prover()})}}));
    } catch (const Json::exception& fault) {
        say(line_of({{"invalid", fault.what()}}));
    } catch (const format::CannotFormat& refusal) {
        say(line_of(
            {{"failed", fmt::format("line {}: {}", refusal.position.line, refusal.what())}}));
    }
}

} // namespace uriel::ide::lsp
