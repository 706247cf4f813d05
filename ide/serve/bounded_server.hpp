// Private to uriel: not installed.
#pragma once

#include <httplib.h>

namespace uriel::ide::serve {

/// Takes one request from each connection, and stops reading it at `max_head_bytes` plus
/// `max_body_bytes`. cpp-httplib bounds only bodies, and would take the unread body of a refused
/// request for the next request.
class BoundedServer : public httplib::Server {
public:
    using httplib::Server::process_request; // so that its form can be asked about

private:
    bool process_and_close_socket(socket_t socket) override;
};

} // namespace uriel::ide::serve
