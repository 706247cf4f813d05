// Private to uriel: not installed.
#pragma once

#include "ide/editing/workers.hpp"
#include "ide/serve/folder.hpp"

#include <functional>
#include <string>

namespace uriel::ide::serve {

/// What the page may ask for, from JSON to JSON; `web/src/session/protocol.ts` gives the forms. It
/// keeps no state but the folder: each request brings its text. Any thread may call it.
class Api {
public:
    using Write = std::function<void(const std::string& line)>;
    using Stream = std::function<void(const Write&, const editing::Abandoned&)>;

    /// `start` is the file to open first, or empty. Throws `UsageError` when it cannot be.
    Api(const std::filesystem::path& root, const std::string& start, editing::Workers& workers);

    /// These two throw `Refusal`; a stream reports its faults in its lines.
    std::string call(const std::string& name, const std::string& body);
    Stream check(const std::string& body);

private:
    Folder folder_;
    std::string start_;
    editing::Workers& workers_;
};

/// Does, in a worker, the part of a request that reads a text.
void answer_in_worker(const Folder& folder, const std::string& line, editing::Checker& checker,
                      const editing::Say& say, const editing::Abandoned& abandoned);

} // namespace uriel::ide::serve
