#pragma once

#include <uzawa/algebra/operator.h>

#include <map>
#include <string>

namespace uzawa {

/// How often each kind of inverse has been applied so far to vectors of this layout.
std::map<std::string, std::size_t> inverse_applications(const Layout &layout);

} // namespace uzawa
