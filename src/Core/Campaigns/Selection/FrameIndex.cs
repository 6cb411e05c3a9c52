using IcePipeline.Campaigns.Plans;
using IcePipeline.Common;
using IcePipeline.Pipeline.Pick;
using IcePipeline.Pipeline.Prepare;
using IcePipeline.Pipeline.Read;
using IcePipeline.Pipeline.Stitch;
using IcePipeline.Storage;
using IcePipeline.Storage.Files;

namespace IcePipeline.Campaigns.Selection;

/// <summary>The places and times of frames, kept in the store with one entry for each segment. A segment is read again only when one of its files changes.</summary>
/// <param name="readOnly">For a dry run, which writes nothing.</param>
internal sealed class FrameIndex(IStore store, IFileTree input, bool readOnly = false)
{
    private const int Version = 1;

    /// <param name="frames">One segment's, as <see cref="FileChoice.Frames"/> gives them.</param>
    /// <returns>By path. A file that cannot be read has no place.</returns>
    public Dictionary<string, FramePlace> Places(IReadOnlyList<string[]> frames, CancellationToken cancellation)
    {
        var paths = frames.SelectMany(files => files).ToList();
        var stamps = paths.ConvertAll(StampOf);
        var key = Digests.Key("index", Digests.OfValues(input.Locate(paths[0])));
        var state = Digests.OfValues(Version, paths.Select(input.Locate), stamps);

        var entry = store.GetAsync<Entry>(key, cancellation).GetAwaiter().GetResult();
        if (entry?.State != state)
        {
            entry = new Entry(state, [.. frames.SelectMany(Surveyor(cancellation))]);

            // A file with no stamp has only just changed, and may change again unnoticed.
            if (!readOnly && !stamps.Contains(null))
            {
                store.PutAsync(key, entry, cancellation).GetAwaiter().GetResult();
            }
        }

        return paths.Zip(entry.Places).Where(file => file.Second is not null).ToDictionary(file => file.First, file => file.Second!);
    }

    private string? StampOf(string path)
    {
        try
        {
            return input.Describe(path)?.Stamp;
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    /// <summary>Gives the places of one frame's files after another's, with the distance flown by each recording that bears the segment's name.</summary>
    private Func<string[], IEnumerable<FramePlace?>> Surveyor(CancellationToken cancellation)
    {
        var odometers = new List<(Recording Recording, Odometer Odometer)>();
        return files =>
        {
            var starts = new Dictionary<Odometer, double?>();
            return [.. files.Select(path =>
            {
                cancellation.ThrowIfCancellationRequested();
                if (TryRead(path) is not var (digest, frame))
                {
                    return null;
                }

                var name = FrameName.Parse(input.Locate(path));
                var odometer = OdometerOf(name.Complete(frame.Recording));
                if (!starts.TryGetValue(odometer, out var start))
                {
                    var placed = odometer.Place(new SegmentFrame(name.Id, name.Number, digest, new TracedFrame(FrameOutline.Unprepared(frame), [])));
                    starts[odometer] = start = placed.AlongMetres is [var first, ..] ? first : null;
                }

                return FramePlace.Of(frame, start);
            })];
        };

        Odometer OdometerOf(Recording recording)
        {
            var odometer = odometers.Find(known => known.Recording.Picture == recording.Picture && !Recordings.Differ(known.Recording, recording)).Odometer;
            if (odometer is null)
            {
                odometers.Add((recording, odometer = new Odometer()));
            }

            return odometer;
        }
    }

    private (string Digest, Echogram Frame)? TryRead(string path)
    {
        try
        {
            var file = new SourceFile(input, path);
            var frame = FrameReader.Read(path, file.TakeBytes());
            return (file.Digest!, frame);
        }
        catch (UnusableInputException)
        {
            return null;
        }
    }

    /// <param name="State">A digest of the files' names and stamps.</param>
    private sealed record Entry(string State, List<FramePlace?> Places);
}
