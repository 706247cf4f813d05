// Private to uriel: not installed.
#pragma once

#include <stdexcept>
#include <string>

namespace uriel::ide::serve {

enum class HttpStatus : int {
    BadRequest = 400,
    Unauthorized = 401,
    Forbidden = 403,
    NotFound = 404,
    Conflict = 409,
    LengthRequired = 411,
    TooLarge = 413,
    Unprocessable = 422,
    Fault = 500,
};

/// A request that is not carried out. The page shows the message.
class Refusal : public std::runtime_error {
public:
    Refusal(HttpStatus status, const std::string& message)
        : std::runtime_error(message), status_(status) {}

    [[nodiscard]] HttpStatus status() const { return status_; }

private:
    HttpStatus status_;
};

} // namespace uriel::ide::serve
