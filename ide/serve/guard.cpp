#include "ide/serve/guard.hpp"

#include "ide/serve/refusal.hpp"

#include <array>
#include <charconv>
#include <system_error>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <httplib.h>
#include <unistd.h>

namespace uriel::ide::serve {
namespace {

std::string draw_token() {
    std::array<unsigned char, 16> bytes{};
    if (getentropy(bytes.data(), bytes.size()) != 0) {
        throw std::system_error(errno, std::generic_category(), "cannot draw a token");
    }
    return fmt::format("{:02x}", fmt::join(bytes, ""));
}

/// Takes the same time wherever the two differ.
bool same_secret(const std::string& given, const std::string& secret) {
    if (given.size() != secret.size()) {
        return false;
    }
    int difference = 0;
    for (std::size_t i = 0; i < secret.size(); ++i) {
        difference |= given[i] ^ secret[i];
    }
    return difference == 0;
}

void check_size(const httplib::Request& request) {
    // A chunked or compressed body could grow past what its head declares.
    if (request.has_header("Transfer-Encoding") || request.has_header("Content-Encoding") ||
        (request.method != "GET" && !request.has_header("Content-Length"))) {
        throw Refusal(HttpStatus::LengthRequired, "a body must be plain and declare its length");
    }
    const std::string declared = request.get_header_value("Content-Length");
    std::size_t length = 0;
    const auto parsed = std::from_chars(declared.data(), declared.data() + declared.size(), length);
    if (!declared.empty() && (parsed.ec != std::errc() || length > max_body_bytes)) {
        throw Refusal(HttpStatus::TooLarge,
                      fmt::format("a request holds at most {} MiB", max_body_bytes >> 20U));
    }
}

} // namespace

Guard::Guard(int port) : port_(port), token_(draw_token()) {}

void Guard::admit(const httplib::Request& request) const {
    const std::string host = request.get_header_value("Host");
    if (request.get_header_value_count("Host") != 1 || !is_own_host(host)) {
        throw Refusal(HttpStatus::Forbidden, "the request names another host");
    }
    if (request.has_header("Origin") && request.get_header_value("Origin") != "http://" + host) {
        throw Refusal(HttpStatus::Forbidden, "the request comes from another site");
    }
    if (!has_token(request)) {
        throw Refusal(HttpStatus::Unauthorized,
                      "open the whole address that `uriel serve` printed, with its token");
    }
    check_size(request);
}

bool Guard::is_own_host(const std::string& host) const {
    const std::string port = port_ == 80 ? "" : fmt::format(":{}", port_);
    return host == "127.0.0.1" + port || host == "localhost" + port;
}

bool Guard::has_token(const httplib::Request& request) const {
    // The browser can send no header of ours for the page and its script.
    if (request.method == "GET" && same_secret(request.get_param_value("token"), token_)) {
        return true;
    }
    return same_secret(request.get_header_value("Authorization"), "Bearer " + token_);
}

} // namespace uriel::ide::serve
