#pragma once

#include "cli/editing/provers.hpp"
#include "cli/serve/folder.hpp"

#include <functional>
#include <string>

namespace uriel::cli::serve {

/// What the page may ask for, from JSON to JSON; `web/src/session/protocol.ts` gives the forms. It
/// keeps no state but the folder: each request brings its text. Any thread may call it.
class Api {
public:
    using Write = std::function<void(const std::string& line)>;
    using Stream = std::function<void(const Write&, const editing::Abandoned&)>;

    /// `start` is the file to open first, or empty. Throws `UsageError` when it cannot be.
    Api(const std::filesystem::path& root, const std::string& start, editing::Provers& provers);

    /// These two throw `Refusal`; a stream reports its faults in its lines.
    std::string call(const std::string& name, const std::string& body);
    Stream check(const std::string& body);

private:
    Folder folder_;
    std::string start_;
    editing::Provers& provers_;
};

} // namespace uriel::cli::serve
