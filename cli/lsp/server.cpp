#include "cli/lsp/server.hpp"

#include "cli/lsp/buffers.hpp"
#include "cli/lsp/diagnostics.hpp"
#include "cli/lsp/requests.hpp"
#include "logic/deep_stack.hpp"
#include "report/version.hpp"

#include <atomic>
#include <chrono>
#include <future>
#include <list>
#include <thread>

namespace uriel::cli::lsp {
namespace {

constexpr std::chrono::milliseconds typing_pause{25};
constexpr int deepest_message = 64;

enum class Fault : int {
    NotJson = -32700,
    InvalidRequest = -32600,
    UnknownMethod = -32601,
    InvalidParameters = -32602,
    NotInitialised = -32002,
    Cancelled = -32800,
    Failed = -32803,
};

/// Work on threads of its own, each piece under a name by which it can be called off.
class Errands {
public:
    Errands() = default;
    Errands(const Errands&) = delete;
    Errands& operator=(const Errands&) = delete;
    ~Errands() {
        for (Errand& errand : errands_) {
            errand.abandoned = true;
        }
    }

    void start(std::string name, std::function<void(const editing::Abandoned&)> work) {
        errands_.remove_if([](const Errand& errand) {
            return errand.done.wait_for(std::chrono::seconds(0)) == std::future_status::ready;
        });
        Errand& errand = errands_.emplace_back();
        errand.name = std::move(name);
        errand.done = std::async(std::launch::async, [&errand, work = std::move(work)] {
            logic::with_deep_stack([&] { work([&] { return errand.abandoned.load(); }); });
        });
    }

    void abandon(const std::string& name) {
        for (Errand& errand : errands_) {
            errand.abandoned = errand.abandoned || errand.name == name;
        }
    }

private:
    struct Errand {
        std::string name;
        std::atomic<bool> abandoned = false;
        std::future<void> done; // last, for its destructor waits for the work
    };
    std::list<Errand> errands_;
};

class Server {
public:
    Server(Transport& transport, editing::Provers& provers)
        : transport_(transport), provers_(provers) {}

    bool run() {
        const auto shallow = [](int depth, auto, auto&) { return depth < deepest_message; };
        while (const std::optional<std::string> text = transport_.receive()) {
            const Json message = Json::parse(*text, shallow, false);
            if (!message.is_object()) {
                refuse(nullptr, Fault::NotJson, "the message is not a JSON object");
            } else if (message.value("method", Json()) == "exit") {
                break;
            } else if (message.contains("method")) {
                dispatch(message);
            }
        }
        return shut_down_;
    }

private:
    void send(Json message) {
        message["jsonrpc"] = "2.0";
        transport_.send(message.dump(-1, ' ', false, Json::error_handler_t::replace));
    }

    void refuse(const Json& id, Fault fault, const std::string& reason) {
        send({{"id", id}, {"error", {{"code", static_cast<int>(fault)}, {"message", reason}}}});
    }

    void complain(const std::string& message) {
        send({{"method", "window/logMessage"}, {"params", {{"type", 1}, {"message", message}}}});
    }

    void dispatch(const Json& message) {
        const Json parameters = message.value("params", Json::object());
        try {
            if (message.contains("id")) {
                answer(message["id"], message["method"], parameters);
            } else if (initialised_) {
                notice(message["method"], parameters);
            }
        } catch (const Json::exception& fault) {
            message.contains("id") ? refuse(message["id"], Fault::InvalidParameters, fault.what())
                                   : complain(fault.what());
        }
    }

    void answer(const Json& id, const std::string& method, const Json& parameters) {
        if (method == "initialize") {
            initialised_ = true;
            const Json about = {{"name", "uriel"}, {"version", report::version()}};
            send({{"id", id},
                  {"result", {{"capabilities", capabilities()}, {"serverInfo", about}}}});
        } else if (!initialised_) {
            refuse(id, Fault::NotInitialised, "`initialize` comes first");
        } else if (shut_down_) {
            refuse(id, Fault::InvalidRequest, "the server has been shut down");
        } else if (method == "shutdown") {
            shut_down_ = true;
            send({{"id", id}, {"result", nullptr}});
        } else if (const Handler handler = handler_of(method)) {
            start_request(id, handler, parameters);
        } else {
            refuse(id, Fault::UnknownMethod, "unknown method " + method);
        }
    }

    void start_request(const Json& id, Handler handler, const Json& parameters) {
        const std::string uri = parameters.at("textDocument").at("uri");
        if (!buffers_.contains(uri)) {
            refuse(id, Fault::InvalidParameters, uri + " is not open");
            return;
        }
        errands_.start(
            "request " + id.dump(), [=, this, buffers = buffers_](const auto& abandoned) {
                try {
                    Json result =
                        handler({read_document(buffers, uri), parameters, provers_, abandoned});
                    abandoned() ? refuse(id, Fault::Cancelled, "cancelled")
                                : send({{"id", id}, {"result", std::move(result)}});
                } catch (const Json::exception& fault) {
                    refuse(id, Fault::InvalidParameters, fault.what());
                } catch (const std::exception& fault) {
                    refuse(id, Fault::Failed, fault.what());
                }
            });
    }

    void notice(const std::string& method, const Json& parameters) {
        if (method == "$/cancelRequest") {
            errands_.abandon("request " + parameters.at("id").dump());
        }
        if (!method.starts_with("textDocument/did")) {
            return;
        }
        const Json& document = parameters.at("textDocument");
        const std::string uri = document.at("uri");
        const auto change = [&](const Buffer& old, const Json& changes) {
            buffers_[uri] =
                std::make_shared<Buffer>(old.changed(changes, document.value("version", Json())));
        };
        if (method == "textDocument/didOpen") {
            change({}, Json::array({document}));
        } else if (method == "textDocument/didChange" && buffers_.contains(uri)) {
            change(*buffers_[uri], parameters.at("contentChanges"));
        } else if (method == "textDocument/didClose") {
            buffers_.erase(uri);
            abandon_check(uri);
            publish(uri, nullptr, Json::array(), false);
        }
        for (const auto& [other, buffer] : buffers_) {
            const bool edited = other == uri && method != "textDocument/didSave";
            if (edited || buffer->text.find("import") != std::string::npos) {
                start_check(other);
            }
        }
    }

    /// `complete` is uriel's own field: it tells a script that no more is to come for this version.
    void publish(const std::string& uri, const Json& version, Json diagnostics, bool complete) {
        Json parameters = {
            {"uri", uri}, {"diagnostics", std::move(diagnostics)}, {"complete", complete}};
        if (!version.is_null()) {
            parameters["version"] = version;
        }
        send({{"method", "textDocument/publishDiagnostics"}, {"params", std::move(parameters)}});
    }

    /// Once this returns, the old check publishes nothing more.
    void abandon_check(const std::string& uri) {
        const std::lock_guard guard(publishing_);
        errands_.abandon("check " + uri);
    }

    void start_check(const std::string& uri) {
        abandon_check(uri);
        errands_.start("check " + uri, [this, uri, buffers = buffers_](const auto& abandoned) {
            std::this_thread::sleep_for(typing_pause);
            if (abandoned()) {
                return;
            }
            try {
                diagnose(read_document(buffers, uri), provers_, abandoned,
                         [&](Json found, bool complete) {
                             const std::lock_guard guard(publishing_);
                             if (!abandoned()) {
                                 publish(uri, buffers.at(uri)->version, std::move(found), complete);
                             }
                         });
            } catch (const std::exception& fault) {
                complain(std::string("internal error: ") + fault.what());
            }
        });
    }

    Transport& transport_;
    editing::Provers& provers_;
    Buffers buffers_;
    bool initialised_ = false;
    bool shut_down_ = false;
    std::mutex publishing_;
    Errands errands_; // last, so that they end before what they use
};

} // namespace

bool serve(Transport& transport, editing::Provers& provers) {
    return Server(transport, provers).run();
}

} // namespace uriel::cli::lsp
