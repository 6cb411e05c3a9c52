using IcePipeline.Campaigns.Plans;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Pipeline.Read;
using IcePipeline.Storage;
using IcePipeline.Storage.Files;

namespace IcePipeline.Campaigns.ResultFolders;

/// <summary>
/// Finds, before any work, whether an input still has the frames of an earlier result. It cannot foresee a fault that only tracing
/// finds, so <see cref="Publication"/> checks again with the frames that were traced.
/// </summary>
internal sealed class InputCheck(IStore store)
{
    private const int FilesAtOnce = 4;

    private readonly CompactSet earlierIds = new(), earlierDigests = new();

    /// <param name="request">With its locations resolved.</param>
    /// <param name="folder">The earlier result: the request's output, or a schedule's latest folder.</param>
    public static async Task<Losses> LossesAsync(CampaignRequest request, string folder, IStore store, CancellationToken cancellation)
    {
        var tree = Locations.OpenTree(folder);
        var found = await new InputCheck(store).FindAsync(request, new Manifest(tree), cancellation);
        return new Losses(tree, () => found);
    }

    private async Task<FrameSet> FindAsync(CampaignRequest request, Manifest earlier, CancellationToken cancellation)
    {
        var (found, any) = (new FrameSet([]), false);
        foreach (var frame in earlier.Results().SelectMany(part => part.Frames))
        {
            earlierIds.Add(frame.Id);
            earlierDigests.Add(frame.Digest);
            any = true;
        }

        if (!any)
        {
            return found;
        }

        var walk = new InputWalk(request, store.Location);
        var input = Locations.OpenTree(walk.Root);
        var paths = walk.Files().Where(file => file.SkipCause is null).Select(file => file.Path);
        if (walk.Selector is not null)
        {
            paths = paths.GroupBy(new Segmenting().IndexOf).Where(segment => segment.Any(MayBeEarlier))
                .SelectMany(segment => walk.Choose(segment, store, readOnly: false, cancellation).Frames.SelectMany(files => files));
        }

        await Parallel.ForEachAsync(paths.Where(MayBeEarlier), new ParallelOptions { MaxDegreeOfParallelism = FilesAtOnce, CancellationToken = cancellation }, async (path, stop) =>
        {
            if (await IdentifyAsync(input, path, stop) is { } frame)
            {
                lock (found)
                {
                    found.Add(frame);
                }
            }
        });
        return found;
    }

    // Frames that are new to the result are not read, so adding a season to the input costs the check little.
    private bool MayBeEarlier(string path) => FrameName.Parse(path).Id is var id && (earlierIds.Contains(id) || !ResultFrame.IsArchiveId(id));

    private async Task<ResultFrame?> IdentifyAsync(IFileTree input, string path, CancellationToken cancellation)
    {
        try
        {
            var file = new SourceFile(input, path);
            await file.RecallDigestAsync(store, cancellation);
            if (file.Digest is null)
            {
                file.Load();
                await file.NoteDigestAsync(store, cancellation);
            }

            var unread = ResultFrame.Of(input.Locate(path), file.Digest!, recording: null);
            if (earlierDigests.Contains(unread.Digest))
            {
                return unread;
            }

            // Other bytes under the same name replace a frame only if they can be read.
            return ResultFrame.IsArchiveId(unread.Id)
                ? ResultFrame.Of(input.Locate(path), unread.Digest, FrameReader.Read(path, file.TakeBytes()).Recording)
                : null;
        }
        catch (Exception fault) when (fault is UnusableInputException or OutOfMemoryException)
        {
            return null;
        }
    }
}
