#include "ide/lsp/transport.hpp"

#include "driver/status.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <istream>
#include <ostream>
#include <string_view>

#include <strings.h>

namespace uriel::ide::lsp {
namespace {

constexpr std::size_t max_message_bytes = std::size_t{64} << 20U;
constexpr std::string_view length_header = "Content-Length:";

std::size_t parse_length(std::string_view value) {
    value.remove_prefix(std::min(value.find_first_not_of(' '), value.size()));
    std::size_t length = 0;
    const auto parsed = std::from_chars(value.data(), value.data() + value.size(), length);
    if (parsed.ec != std::errc() || length > max_message_bytes) {
        throw driver::UsageError("a message's Content-Length is not a number up to 64 MiB");
    }
    return length;
}

} // namespace

std::optional<std::string> Transport::receive() {
    std::optional<std::size_t> length;
    std::array<char, 1024> header{};
    while (input_.getline(header.data(), header.size())) {
        const std::string_view line = header.data();
        if (strncasecmp(line.data(), length_header.data(), length_header.size()) == 0) {
            length = parse_length(line.substr(length_header.size()));
        } else if (line.empty() || line == "\r") {
            if (!length) {
                throw driver::UsageError("a message has no Content-Length");
            }
            std::string message(*length, '\0');
            if (input_.read(message.data(), static_cast<std::streamsize>(message.size()))) {
                return message;
            }
        }
    }
    if (!input_.eof()) {
        throw driver::UsageError("a message's header is too long");
    }
    return std::nullopt;
}

void Transport::send(const std::string& message) {
    const std::lock_guard lock(sending_);
    output_ << length_header << ' ' << message.size() << "\r\n\r\n" << message << std::flush;
}

} // namespace uriel::ide::lsp
