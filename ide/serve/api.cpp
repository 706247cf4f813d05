#include "ide/serve/api.hpp"

#include "driver/status.hpp"
#include "engine/items/executable.hpp"
#include "frontend/source/embedded.hpp"
#include "ide/serve/actions.hpp"
#include "ide/serve/check.hpp"
#include "ide/serve/refusal.hpp"
#include "logic/limits.hpp"

#include <algorithm>

#include <nlohmann/json.hpp>

namespace uriel::ide::serve {

frontend::EmbeddedFiles example_files(); // made by web/CMakeLists.txt

namespace {

using Json = nlohmann::json;

std::string line_of(const Json& json) {
    return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

/// Gives each fault of the request its status.
template <class Work> auto refusing(const Work& action) {
    try {
        return action();
    } catch (const driver::UsageError& mistake) {
        throw Refusal(HttpStatus::Unprocessable, mistake.what());
    } catch (const Json::exception& fault) {
        throw Refusal(HttpStatus::BadRequest, std::string("malformed request: ") + fault.what());
    } catch (const engine::CannotRun& fault) {
        throw Refusal(HttpStatus::Unprocessable, fault.what());
    } catch (const logic::LimitExceeded& limit) {
        throw Refusal(HttpStatus::Unprocessable, limit.what());
    }
}

template <class Work> auto with_request(const std::string& body, const Work& action) {
    const auto shallow = [](int depth, auto, auto&) {
        return depth <= 2 ? true : throw Refusal(HttpStatus::BadRequest, "the request is nested");
    };
    return refusing([&] { return action(Json::parse(body, shallow)); });
}

CheckOrder order_of(const Json& request) {
    return {request.at("first"), request.at("only")};
}

editing::Document document_in(const Folder& folder, const std::string& path,
                              const std::string& text, Stamps& imports) {
    const auto read_import = [&folder,
                              &imports](const std::string& wanted,
                                        frontend::Diagnostics& errors) -> frontend::SourcePtr {
        imports.emplace(wanted, folder.stamp(wanted)); // first, or a save could slip by
        try {
            const frontend::SourcePtr real = frontend::read_source(folder.resolve(wanted), errors);
            return real ? std::make_shared<frontend::SourceFile>(wanted, real->text()) : nullptr;
        } catch (const Refusal& refusal) {
            errors.push_back({wanted, {}, refusal.what(), ""});
            return nullptr;
        }
    };
    return {folder.resolve(path), text, {.read_import = read_import}};
}

/// An example opens as a copy in the user's folder, where its imports would not be.
Json example_names() {
    Json names = Json::array();
    for (const frontend::EmbeddedFile& example : example_files()) {
        if (example.text.find("import \"") == std::string_view::npos) {
            names.push_back(example.name);
        }
    }
    return names;
}

Json example(const std::string& name) {
    const frontend::EmbeddedFiles all = example_files();
    const auto found = std::ranges::find(all, name, &frontend::EmbeddedFile::name);
    if (found == all.end()) {
        throw Refusal(HttpStatus::NotFound, "there is no example " + name);
    }
    return {{"text", found->text}};
}

} // namespace

Api::Api(const std::filesystem::path& root, const std::string& start, editing::Workers& workers)
    : folder_(root), workers_(workers) {
    try {
        if (!start.empty()) {
            (void)folder_.read(start);
            start_ = folder_.resolve(start).lexically_relative(folder_.root());
        }
    } catch (const Refusal& refusal) {
        throw driver::UsageError(refusal.what());
    }
}

std::string Api::call(const std::string& name, const std::string& body) {
    const Json answer = with_request(body, [&](const Json& request) -> Json {
        if (name == "folder") {
            return {{"root", folder_.root().string()},
                    {"start", start_},
                    {"files", folder_.list()},
                    {"examples", example_names()}};
        }
        if (name == "example") {
            return example(request.at("name"));
        }
        if (name == "open") {
            const Stored stored = folder_.read(request.at("path"));
            return {{"text", stored.text}, {"stamp", stored.stamp}};
        }
        if (name == "save") {
            return {{"stamp",
                     folder_.write(request.at("path"), request.at("text"), request.at("stamp"))}};
        }
        if (name == "stamps") {
            Stamps stamps;
            for (const std::string& path : request.at("paths").get<std::vector<std::string>>()) {
                stamps[path] = folder_.stamp(path);
            }
            return stamps;
        }
        if (action_of(name) == nullptr) {
            throw Refusal(HttpStatus::NotFound, "there is no request " + name);
        }
        Json reply;
        workers_.ask(
            line_of({{"name", name}, {"request", request}}),
            [&](const std::string& line) { reply = Json::parse(line); }, [] { return false; });
        if (reply.contains("refusal")) {
            throw Refusal(reply["status"].get<HttpStatus>(), reply["refusal"]);
        }
        return reply.at("answer");
    });
    return line_of(answer);
}

Api::Stream Api::check(const std::string& body) {
    return with_request(body, [&](const Json& request) -> Stream {
        // What is wrong with the request is refused before the stream begins.
        (void)folder_.resolve(request.at("path"));
        (void)request.at("text").get_ref<const std::string&>();
        (void)order_of(request);
        return [this, line = line_of({{"name", "check"}, {"request", request}})](
                   const Write& write, const editing::Abandoned& abandoned) {
            try {
                workers_.ask(
                    line, [&](const std::string& event) { write(event + "\n"); }, abandoned);
            } catch (const std::exception& fault) {
                write(failure_event(fault.what()) + "\n");
            }
        };
    });
}

void answer_in_worker(const Folder& folder, const std::string& line, editing::Checker& checker,
                      const editing::Say& say, const editing::Abandoned& abandoned) {
    const Json message = Json::parse(line);
    const Json& request = message.at("request");
    Stamps imports;
    const auto read = [&] {
        return document_in(folder, request.at("path"), request.at("text"), imports);
    };
    if (message.at("name") == "check") {
        stream_check(read(), imports, order_of(request), checker, say, abandoned);
        return;
    }
    const Action action = action_of(message.at("name"));
    try {
        say(line_of(
            {{"answer", refusing([&] { return action(read(), request, checker.prover()); })}}));
    } catch (const Refusal& refusal) {
        say(line_of({{"status", refusal.status()}, {"refusal", refusal.what()}}));
    }
}

} // namespace uriel::ide::serve
