#pragma once

namespace uzawa {

const char *version();

} // namespace uzawa
