// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_RANDOM_KEY_H
#define AOI_RANDOM_KEY_H

#include <cstdint>

namespace ns3
{
/// @ingroup aoi-engine
/// A place among ns-3's random streams, from which a key for counter-based bits is drawn.
class AoiRandomKey
{
  public:
    /// Takes the next of the streams that ns-3 hands out by itself.
    AoiRandomKey();

    void SetStream(int64_t stream);
    /// Draw the key, under ns-3's current seed and run number.
    uint64_t Get() const;

  private:
    uint64_t m_stream;
};
} // namespace ns3

#endif // AOI_RANDOM_KEY_H
