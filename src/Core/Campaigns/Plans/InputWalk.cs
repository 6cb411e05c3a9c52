using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Outputs;
using IcePipeline.Outputs.Pictures;
using IcePipeline.Pipeline.Read;
using IcePipeline.Storage;
using IcePipeline.Storage.Files;

namespace IcePipeline.Campaigns.Plans;

/// <summary>A file that may be a frame, or with a cause, a file or folder that is passed over.</summary>
/// <param name="MayHideFrames">It is a folder that could not be listed.</param>
internal sealed record FoundFile(string Path, string? SkipCause = null, bool MayHideFrames = false);

/// <summary>Lists a campaign's input, a folder at a time and always in the same order.</summary>
internal sealed class InputWalk(CampaignRequest request, string storeLocation)
{
    private readonly string store = Locations.Resolve(storeLocation);

    /// <summary>Whether the input is one file, which is then taken as a frame whatever its name.</summary>
    public bool IsOneFile { get; } = Locations.IsFile(request.Input);

    /// <summary>The folder to which found paths are relative.</summary>
    public string Root => IsOneFile ? Locations.Parent(request.Input) : request.Input;

    /// <summary>The products that the request asks for, the best first.</summary>
    public string[] Products { get; } = ProductPreference.Parse(request.Product);

    public UnusableInputException NoFrames(SkippedFiles skipped) => new([
        $"{request.Input}: no frames were found (MAT, NetCDF, PNG, TIFF or JPEG echograms).",
        .. skipped.ProductWarnings.Take(5).Select(warning => $"  {warning}"),
        .. skipped.Listed.Take(5).Select(file => $"  skipped {file.File}: {file.Cause}")]);

    public IEnumerable<FoundFile> Files()
    {
        if (IsOneFile)
        {
            return [new FoundFile(Path.GetFileName(request.Input))];
        }

        return Walk(Locations.OpenTree(Root));
    }

    private IEnumerable<FoundFile> Walk(IFileTree tree)
    {
        // Links wait until the real folders are done, so that a frame is known by its real path.
        var (folders, links) = (new Stack<(string Path, string Real)>([("", Root)]), new Queue<(string Path, string Real)>());
        var visited = new HashSet<string>(StringComparer.Ordinal);
        while (folders.TryPop(out var folder) || links.TryDequeue(out folder))
        {
            if ((folder.Path.Length > 0 && (folder.Real == request.Output || folder.Real == store || folder.Real == request.Labels)) || folder.Real == Locations.Join(request.Output, ResultFolder.Transects))
            {
                continue;
            }

            if (!visited.Add(folder.Real))
            {
                yield return new FoundFile(folder.Path, "a link to a folder that is listed already");
                continue;
            }

            if (Enter(tree, folder.Path, out var entries) is { } passedOver)
            {
                yield return passedOver;
                continue;
            }

            var inner = new List<(string, string)>();
            foreach (var entry in entries.Where(entry => folder.Real != request.Output || !IsOurs(entry.Name)))
            {
                var path = folder.Path.Length > 0 ? $"{folder.Path}/{entry.Name}" : entry.Name;
                if (!entry.IsFolder)
                {
                    yield return new FoundFile(path, FrameName.WhyNoFrame(path));
                }
                else if (entry.LinkTarget is null)
                {
                    inner.Add((path, Locations.Join(folder.Real, entry.Name)));
                }
                else if (Locations.IsWithin(folder.Real, entry.LinkTarget) || Locations.IsWithin(Root, entry.LinkTarget))
                {
                    yield return new FoundFile(path, "a link that leads back to a folder above it");
                }
                else
                {
                    links.Enqueue((path, entry.LinkTarget));
                }
            }

            inner.Reverse();
            inner.ForEach(folders.Push);
        }
    }

    private static bool IsOurs(string name) => AtomicFile.IsDraft(name) || name is ResultFolder.ReportFile or ResultFolder.PageFile or ResultFolder.PlanFile
        or ResultFolder.Hidden or ResultFolder.SetAside or ScorePictures.Folder;

    private FoundFile? Enter(IFileTree tree, string folder, out IReadOnlyList<TreeEntry> entries)
    {
        entries = [];
        if (Path.GetFileName(folder).StartsWith('.'))
        {
            return new FoundFile(folder, "a hidden folder");
        }

        try
        {
            entries = tree.List(folder);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            return folder.Length > 0
                ? new FoundFile(folder, $"a folder that cannot be listed ({fault.Message})", MayHideFrames: true)
                : throw new UnusableInputException($"{Root}: the folder cannot be listed ({fault.Message}).", fault);
        }

        return folder.Length > 0 && entries.Any(entry => entry.Name is FolderStore.Marker or ResultFolder.Marker)
            ? new FoundFile(folder, "icepipe's own results")
            : null;
    }
}
