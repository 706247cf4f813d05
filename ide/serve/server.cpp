#include "ide/serve/server.hpp"

#include "driver/status.hpp"
#include "frontend/source/embedded.hpp"
#include "ide/serve/bounded_server.hpp"
#include "ide/serve/guard.hpp"
#include "ide/serve/refusal.hpp"

#include <memory>

#include <fmt/core.h>

namespace uriel::ide::serve {

frontend::EmbeddedFiles page_files(); // made by web/CMakeLists.txt

namespace {

using httplib::Request;
using httplib::Response;
using Routing = httplib::Server::HandlerResponse;

constexpr const char* loopback = "127.0.0.1";
/// The browser keeps unsaved work by address, so the port is the same each time if it can be.
constexpr int usual_port = 8743;
constexpr std::size_t threads = 24;

const httplib::Headers headers_of_every_answer = {
    {"Content-Security-Policy",
     "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; img-src data:; "
     "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"},
    {"X-Content-Type-Options", "nosniff"},
    {"Referrer-Policy", "same-origin"},
    {"Cross-Origin-Resource-Policy", "same-origin"},
    {"Cache-Control", "no-store"},
};

/// Not `set_content`, which would spend far longer on compression than loopback takes to send.
void answer(Response& response, std::string body, const std::string& type) {
    const auto kept = std::make_shared<const std::string>(std::move(body));
    response.set_content_provider(kept->size(), type + "; charset=utf-8",
                                  [kept](std::size_t offset, std::size_t size, auto& sink) {
                                      return sink.write(kept->data() + offset, size);
                                  });
}

/// False, with the refusal as the response, when the action throws.
bool attempt(Response& response, const std::function<void()>& action) {
    const auto refuse = [&](HttpStatus status, const std::string& message) {
        response.status = static_cast<int>(status);
        answer(response, message + "\n", "text/plain");
        return false;
    };
    try {
        action();
        return true;
    } catch (const Refusal& refusal) {
        return refuse(refusal.status(), refusal.what());
    } catch (const driver::UsageError& error) {
        return refuse(HttpStatus::Unprocessable, error.what());
    } catch (const std::exception& unforeseen) {
        return refuse(HttpStatus::Fault, std::string("internal error: ") + unforeseen.what());
    }
}

int bind_loopback(httplib::Server& server, std::optional<int> port) {
    // The library's default, SO_REUSEPORT, would let another server share the port.
    server.set_socket_options([](socket_t socket) {
        const int yes = 1;
        setsockopt(socket, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes);
    });
    const int wanted = port.value_or(usual_port);
    if (wanted != 0 && server.bind_to_port(loopback, wanted)) {
        return wanted;
    }
    const int any = port.value_or(0) == 0 ? server.bind_to_any_port(loopback) : -1;
    if (any < 0) {
        throw driver::UsageError(fmt::format(
            "cannot listen on {}:{}: the port is taken, or not allowed", loopback, wanted));
    }
    return any;
}

void route_page(httplib::Server& server, const std::string& token) {
    for (const frontend::EmbeddedFile& file : page_files()) {
        const bool is_page = file.name == "index.html";
        std::string body(file.text);
        constexpr std::string_view blank = "TOKEN";
        for (std::size_t at = 0; is_page && (at = body.find(blank)) != std::string::npos;) {
            body.replace(at, blank.size(), token);
        }
        const std::string type = is_page                      ? "text/html"
                                 : file.name.ends_with(".js") ? "text/javascript"
                                                              : "text/css";
        server.Get(is_page ? "/" : "/" + std::string(file.name),
                   [body, type](const Request&, Response& out) { answer(out, body, type); });
    }
}

void stream(Response& response, Api::Stream lines) {
    response.set_chunked_content_provider(
        "application/x-ndjson", [lines = std::move(lines)](std::size_t, httplib::DataSink& sink) {
            lines([&](const std::string& line) { sink.write(line.data(), line.size()); },
                  [&] { return !sink.is_writable(); });
            sink.done();
            return true;
        });
}

void route_api(httplib::Server& server, Api& api) {
    server.Post("/api/check", [&](const Request& request, Response& response) {
        attempt(response, [&] { stream(response, api.check(request.body)); });
    });
    server.Post("/api/([a-z]{1,16})", [&](const Request& request, Response& response) {
        attempt(response, [&] {
            answer(response, api.call(request.matches[1], request.body), "application/json");
        });
    });
}

} // namespace

void serve(Api& api, std::optional<int> port,
           const std::function<void(const std::string& address)>& listening) {
    BoundedServer server;
    server.new_task_queue = [] { return new httplib::ThreadPool(threads); };
    server.set_tcp_nodelay(true);
    server.set_payload_max_length(max_body_bytes);
    server.set_default_headers(headers_of_every_answer);
    const int bound = bind_loopback(server, port);
    const Guard guard(bound);
    server.set_pre_routing_handler([&](const Request& request, Response& response) {
        const bool admitted = attempt(response, [&] { guard.admit(request); });
        return admitted ? Routing::Unhandled : Routing::Handled;
    });
    route_page(server, guard.token());
    route_api(server, api);
    listening(fmt::format("http://{}:{}/?token={}", loopback, bound, guard.token()));
    server.listen_after_bind();
}

} // namespace uriel::ide::serve
