// Private to uriel: not installed.
#pragma once

#include <cstddef>
#include <string>

namespace httplib {
struct Request;
}

namespace uriel::ide::serve {

inline constexpr std::size_t max_body_bytes = std::size_t{4} << 20U;
inline constexpr std::size_t max_head_bytes = std::size_t{64} << 10U;

/// Lets in only the page that this run served: no other site in the browser, no other user of the
/// machine.
class Guard {
public:
    /// Draws a new token.
    explicit Guard(int port);

    [[nodiscard]] const std::string& token() const { return token_; }
    /// Throws `Refusal`. Looks only at the request's head, so no refused body is read.
    void admit(const httplib::Request& request) const;

private:
    [[nodiscard]] bool is_own_host(const std::string& host) const;
    [[nodiscard]] bool has_token(const httplib::Request& request) const;

    int port_;
    std::string token_;
};

} // namespace uriel::ide::serve
