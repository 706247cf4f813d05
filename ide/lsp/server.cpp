#include "ide/lsp/server.hpp"

#include "ide/lsp/buffers.hpp"
#include "ide/lsp/requests.hpp"
#include "ide/lsp/worker.hpp"
#include "report/version.hpp"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <future>
#include <list>
#include <thread>

namespace uriel::ide::lsp {
namespace {

constexpr std::chrono::milliseconds typing_pause{25};
constexpr std::chrono::milliseconds disk_pause{250};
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
            work([&] { return errand.abandoned.load(); });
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
    Server(Transport& transport, editing::Workers& workers)
        : transport_(transport), workers_(workers) {}

    bool run() {
        std::future<void> watching;
        std::promise<void> running; // broken on the way out, before `watching` is awaited
        // Polling asks nothing of the editor, and also sees files outside its workspace.
        watching = std::async(std::launch::async, [this, over = running.get_future()] {
            while (over.wait_for(disk_pause) == std::future_status::timeout) {
                const std::lock_guard guard(state_);
                check_where_imports_changed();
            }
        });
        const auto shallow = [](int depth, auto, auto&) { return depth < deepest_message; };
        while (const std::optional<std::string> text = transport_.receive()) {
            const Json message = Json::parse(*text, shallow, false);
            if (!message.is_object()) {
                refuse(nullptr, Fault::NotJson, "the message is not a JSON object");
            } else if (message.value("method", Json()) == "exit") {
                break;
            } else if (message.contains("method")) {
                const std::lock_guard guard(state_);
                dispatch(message);
            }
        }
        return shut_down_;
    }

private:
    void send(Json message) {
        message["jsonrpc"] = "2.0";
        transport_.send(line_of(message));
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
            } else if (initialised_ && !shut_down_) {
                notice(message["method"], parameters);
            }
        } catch (const Json::exception& fault) {
            message.contains("id") ? refuse(message["id"], Fault::InvalidParameters, fault.what())
                                   : complain(fault.what());
        }
    }

    void answer(const Json& id, const std::string& method, const Json& parameters) {
        if (method == "initialize" && initialised_) {
            refuse(id, Fault::InvalidRequest, "`initialize` may be sent only once");
        } else if (method == "initialize") {
            initialised_ = true;
            client_ = Client::of(parameters);
            const Json about = {{"name", "uriel"}, {"version", report::version()}};
            send({{"id", id},
                  {"result", {{"capabilities", capabilities()}, {"serverInfo", about}}}});
        } else if (!initialised_) {
            refuse(id, Fault::NotInitialised, "`initialize` comes first");
        } else if (shut_down_) {
            refuse(id, Fault::InvalidRequest, "the server has been shut down");
        } else if (method == "shutdown") {
            shut_down_ = true;
            for (const auto& [uri, buffer] : buffers_) {
                abandon_check(uri);
            }
            send({{"id", id}, {"result", nullptr}});
        } else if (handler_of(method) != nullptr) {
            start_request(id, method, parameters);
        } else {
            refuse(id, Fault::UnknownMethod, "unknown method " + method);
        }
    }

    void start_request(const Json& id, const std::string& method, const Json& parameters) {
        const std::string uri = parameters.at("textDocument").at("uri");
        if (!buffers_.contains(uri)) {
            refuse(id, Fault::InvalidParameters, uri + " is not open");
            return;
        }
        errands_.start(
            "request " + id.dump(), [=, this, buffers = buffers_](const auto& abandoned) {
                try {
                    Json reply;
                    workers_.ask(
                        method_request(buffers, uri, method, parameters, client_),
                        [&](const std::string& line) { reply = Json::parse(line); }, abandoned);
                    if (abandoned()) {
                        refuse(id, Fault::Cancelled, "cancelled");
                    } else if (reply.contains("invalid")) {
                        refuse(id, Fault::InvalidParameters, reply["invalid"]);
                    } else if (reply.contains("failed")) {
                        refuse(id, Fault::Failed, reply["failed"]);
                    } else {
                        send({{"id", id}, {"result", std::move(reply.at("result"))}});
                    }
                } catch (const std::exception& fault) {
                    refuse(id, Fault::Failed, fault.what());
                }
            });
    }

    void notice(const std::string& method, const Json& parameters) {
        if (method == "$/cancelRequest") {
            errands_.abandon("request " + parameters.at("id").dump());
        }
        if (method == "workspace/didChangeWatchedFiles") {
            check_where_imports_changed();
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
            if (edited || (other != uri && buffer->may_import() && may_reach(other, uri))) {
                start_check(other);
            }
        }
        if (method == "textDocument/didSave") {
            check_where_imports_changed();
        }
    }

    /// True also while the importer's imports are not yet known.
    bool may_reach(const std::string& importer, const std::string& uri) {
        const std::lock_guard guard(publishing_);
        const auto known = imports_.find(importer);
        const std::string file = identity(path_of(uri));
        return known == imports_.end() ||
               std::ranges::any_of(known->second, [&](const auto& import) {
                   return identity(path_of(import.first)) == file;
               });
    }

    void check_where_imports_changed() {
        std::unique_lock guard(publishing_);
        const std::map<std::string, Imports> known = imports_;
        guard.unlock();
        for (const auto& [uri, imports] : known) {
            if (std::ranges::any_of(imports, [](const auto& import) {
                    return driver::stamp_of(path_of(import.first)) != import.second;
                })) {
                start_check(uri);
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
        imports_.erase(uri);
    }

    void start_check(const std::string& uri) {
        abandon_check(uri);
        errands_.start("check " + uri, [this, uri, buffers = buffers_](const auto& abandoned) {
            std::this_thread::sleep_for(typing_pause);
            if (abandoned()) {
                return;
            }
            const auto hear = [&](const std::string& line) {
                Json news = Json::parse(line);
                const std::lock_guard guard(publishing_);
                if (abandoned()) {
                    return;
                }
                if (news.contains("imports")) {
                    imports_[uri] = news["imports"].get<Imports>();
                } else {
                    publish(uri, buffers.at(uri)->version, std::move(news["diagnostics"]),
                            news["complete"]);
                }
            };
            try {
                workers_.ask(check_request(buffers, uri), hear, abandoned);
            } catch (const std::exception& fault) {
                complain(std::string("internal error: ") + fault.what());
            }
        });
    }

    Transport& transport_;
    editing::Workers& workers_;
    std::mutex state_; // of all but `imports_`; errands never take it
    Client client_;
    Buffers buffers_;
    bool initialised_ = false;
    bool shut_down_ = false;
    std::mutex publishing_;
    std::map<std::string, Imports>
        imports_;     // of each open text, once its latest check has read them
    Errands errands_; // last, so that they end before what they use
};

} // namespace

bool serve(Transport& transport, editing::Workers& workers) {
    return Server(transport, workers).run();
}

} // namespace uriel::ide::lsp
