// Private to uriel: not installed.
#pragma once

#include <iosfwd>
#include <mutex>
#include <optional>
#include <string>

namespace uriel::ide::lsp {

/// The protocol's framing: a `Content-Length` header, an empty line, and that many bytes.
class Transport {
public:
    Transport(std::istream& input, std::ostream& output) : input_(input), output_(output) {}

    /// Nothing at the end of the input. Throws `UsageError` when the framing is broken,
    /// since no later message can then be found.
    std::optional<std::string> receive();
    /// From any thread.
    void send(const std::string& message);

private:
    std::istream& input_;
    std::ostream& output_;
    std::mutex sending_;
};

} // namespace uriel::ide::lsp
