// SPDX-License-Identifier: GPL-2.0-only

/**
 * @defgroup aoi-game Age of information (aoi-game)
 * Measures age of information over any ns-3 device, and adds a slotted channel whose nodes follow
 * pluggable policies. A script starts from ns3::AoiHelper or ns3::AoiAppHelper.
 * @{
 *
 * @defgroup aoi-helpers Helpers
 * Build a network, and trace it.
 *
 * @defgroup aoi-age Sources and the monitor
 * Make samples and measure their age, whatever carries them.
 *
 * @defgroup aoi-flows Flows
 * The age of the traffic that a script already has.
 *
 * @defgroup aoi-mac The slotted channel
 * The channel, its devices, and what they count.
 *
 * @defgroup aoi-radio A real radio
 * The same policies on ns-3's IEEE 802.15.4 PHY, and a radio's energy.
 *
 * @defgroup aoi-policies Policies
 * Decide when a node sends. Your own is a subclass of ns3::AoiPolicy.
 *
 * @defgroup aoi-reception Reception models
 * Decide which of a slot's senders get through.
 *
 * @defgroup aoi-theory Theory
 * The game, its equilibrium, and closed forms. These need no simulator.
 *
 * @defgroup aoi-results Result files
 * What ns3::AoiResultsHelper is made of.
 *
 * @defgroup aoi-engine Internals
 * The machinery behind the channel and the policies. A script needs none of it.
 *
 * @}
 */
