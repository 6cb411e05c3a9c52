using IcePipeline.Common;
using IcePipeline.Grains.Campaign;
using IcePipeline.Pipeline.Date.Flights;
using IcePipeline.Pipeline.Date.Stacking;
using IcePipeline.Pipeline.Read;
using IcePipeline.Storage;

namespace IcePipeline.Grains.Aggregator;

/// <summary>Where a segment's dated track runs.</summary>
/// <param name="Digest">Names its stored <see cref="FlightLine"/>.</param>
/// <param name="Places">One every few kilometres.</param>
/// <param name="Neighbours">The digests of the flights that its files were made with.</param>
internal sealed record FlownTrack(string Id, string Digest, IReadOnlyList<BlockPlace> Places, IReadOnlyList<string> Neighbours);

/// <summary>By the id of each recording in a segment, the digests of the flights that pass near it.</summary>
internal sealed record Neighbourhood(Dictionary<string, List<string>> Flights);

/// <summary>
/// Segments are first assembled alone, as soon as they are traced. Once all are, this finds those whose tracks come near each other,
/// so that they can be assembled again with each other's years and surfaces.
/// </summary>
internal static class FlightMeetings
{
    private const int BlocksPerPlace = 4;

    // Each of two tracks may be half of the way between its places from where they meet.
    private const double ReachKm = BlocksPerPlace * BlockCutter.BlockMetres / 1000 + FlightMeeting.RadiusKm;

    public static List<BlockPlace> PlacesOf(FlightLine line) =>
        [.. line.Blocks.GroupBy(block => Math.Floor(block.StartMetres / (BlocksPerPlace * BlockCutter.BlockMetres))).Select(blocks => blocks.ElementAt(blocks.Count() / 2).Place!)];

    /// <summary>Leaves a <see cref="Neighbourhood"/> in the store for each segment whose files were made with other neighbours than it has.</summary>
    /// <returns>Those segments.</returns>
    public static async Task<int[]> FindAsync(IStore store, string run)
    {
        var (segments, index, stale) = ((await store.RequireAsync<Listing>(RunKeys.Listing(run))).Segments, new PlaceIndex<(string Flight, string Digest)>(ReachKm), new List<int>());
        async Task<IReadOnlyList<FlownTrack>> TracksAsync(int segment) => (await store.GetAsync<AssembledSegment>(AggregatorGrain.AssemblyKey(run, segment)))?.Tracks ?? [];
        var tracked = new List<int>();
        for (var segment = 0; segment < segments; segment++)
        {
            foreach (var track in await TracksAsync(segment))
            {
                var flight = (FrameName.ArchiveSegment(track.Id), track.Digest);
                track.Places.ToList().ForEach(place => index.Add(place.Latitude, place.Longitude, flight));
                tracked.Add(segment);
            }
        }

        // Two radars on one flight are no second opinion.
        List<string> Near(FlownTrack track) =>
        [
            .. track.Places.SelectMany(place => index.Around(place.Latitude, place.Longitude)).Where(other => other.Flight != FrameName.ArchiveSegment(track.Id))
                .Distinct().OrderBy(other => other.Flight, StringComparer.Ordinal).ThenBy(other => other.Digest, StringComparer.Ordinal).Select(other => other.Digest),
        ];
        foreach (var segment in tracked.Distinct())
        {
            var tracks = await TracksAsync(segment);
            var near = tracks.ToDictionary(track => track.Id, Near);
            if (tracks.Any(track => !track.Neighbours.SequenceEqual(near[track.Id])))
            {
                await store.AddAsync(RunKeys.Neighbourhood(run, segment), new Neighbourhood(near));
                stale.Add(segment);
            }
        }

        return [.. stale];
    }
}
