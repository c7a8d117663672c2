#include "study/version.h"

namespace uzawa {

const char *version()
{
  return UZAWA_VERSION;
}

} // namespace uzawa
