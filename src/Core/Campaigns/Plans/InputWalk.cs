using IcePipeline.Campaigns.Selection;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Outputs;
using IcePipeline.Pipeline.Read;
using IcePipeline.Storage;
using IcePipeline.Storage.Files;

namespace IcePipeline.Campaigns.Plans;

/// <summary>A file that may be a frame, or with a cause, a file or folder that is passed over.</summary>
/// <param name="MayHideFrames">It is a folder that could not be listed.</param>
internal sealed record FoundFile(string Path, string? SkipCause = null, bool MayHideFrames = false)
{
    public const string NotChosen = "not chosen", NotInInput = "named by --segment or --exclude, but not in the input";
}

/// <summary>Lists a campaign's input, a folder at a time and always in the same order.</summary>
internal sealed class InputWalk(CampaignRequest request, string storeLocation)
{
    private readonly string store = Locations.Resolve(storeLocation);

    /// <summary>Whether the input is one file, which is then taken as a frame whatever its name.</summary>
    public bool IsOneFile { get; } = request.MoreInputs is null && Locations.IsFile(request.Input);

    /// <summary>The folder to which found paths are relative.</summary>
    public string Root { get; } = InputRoot.Of(request.Inputs())!;

    /// <summary>Null if every frame is wanted.</summary>
    public FrameSelector? Selector { get; } = request.Selection is null ? null : new(request.Selection);

    /// <summary>The products that the request asks for, the best first.</summary>
    public string[] Products { get; } = ProductPreference.Parse(request.Product);

    public UnusableInputException NoFrames(SkippedFiles skipped) => new([
        skipped.NotChosen > 0
            ? $"{Root}: the selection leaves out every frame ({Words.Count(skipped.NotChosen, "file")})."
            : $"{string.Join(", ", request.Inputs().Take(3))}: no frames were found (MAT, NetCDF, PNG, TIFF or JPEG echograms).",
        .. skipped.SegmentWarnings.Take(5).Select(warning => $"  {warning}"),
        .. skipped.Listed.Take(5).Select(file => $"  skipped {file.File}: {file.Cause}")]);

    public IEnumerable<FoundFile> Files()
    {
        var tree = Locations.OpenTree(Root);
        var visited = new HashSet<string>(StringComparer.Ordinal);
        var files = IsOneFile ? [new FoundFile(Path.GetFileName(request.Input))] : InputRoot.PathsFrom(Root, request.Inputs()).SelectMany(path =>
            Locations.IsFile(tree.Locate(path)) ? [new FoundFile(path, FrameName.WhyNoFrame(Path.GetFileName(path)))] : Walk(tree, path, visited));
        return Selector is null ? files : Selected(files, Selector);
    }

    /// <summary>One segment's frames, with its product chosen and the selection applied. A run has its workers do the same.</summary>
    public FileChoice Choose(IEnumerable<string> paths, IStore indexStore, bool readOnly, CancellationToken cancellation)
    {
        var (tree, files) = (Locations.OpenTree(Root), new SegmentFiles(Root, paths, Products));
        var choice = files.Choose(files.Samples().Select(path => SegmentFiles.ReadSample(tree, path)));
        return Selector?.Narrow(choice, Root, new FrameIndex(indexStore, tree, readOnly), cancellation) ?? choice;
    }

    private IEnumerable<FoundFile> Selected(IEnumerable<FoundFile> files, FrameSelector selector)
    {
        var unseen = selector.NamedInFull().ToHashSet();
        foreach (var file in files)
        {
            var name = FrameName.Parse($"{Root}/{file.Path}");
            unseen.ExceptWith([name.Id, name.Segment ?? name.Id]);
            yield return selector.MayInclude(name) || file.SkipCause is not null ? file : file with { SkipCause = FoundFile.NotChosen };
        }

        foreach (var name in unseen.Order(StringComparer.Ordinal))
        {
            yield return new FoundFile(name, FoundFile.NotInInput);
        }
    }

    private IEnumerable<FoundFile> Walk(IFileTree tree, string top, HashSet<string> visited)
    {
        // Links wait until the real folders are done, so that a frame is known by its real path.
        var (folders, links) = (new Stack<(string Path, string Real)>([(top, top.Length > 0 ? Locations.Join(Root, top) : Root)]), new Queue<(string Path, string Real)>());
        while (folders.TryPop(out var folder) || links.TryDequeue(out folder))
        {
            if ((folder.Path != top && (folder.Real == request.Output || folder.Real == store || folder.Real == request.Labels)) || folder.Real == Locations.Join(request.Output, ResultFolder.Transects))
            {
                continue;
            }

            if (!visited.Add(folder.Real))
            {
                yield return new FoundFile(folder.Path, "a link to a folder that is listed already");
                continue;
            }

            if (Enter(tree, folder.Path, isInput: folder.Path == top, out var entries) is { } passedOver)
            {
                yield return passedOver;
                continue;
            }

            var inner = new List<(string, string)>();
            var holdsResult = folder.Real == request.Output || entries.Any(entry => entry.Name == ResultFolder.Hidden);
            foreach (var entry in entries.Where(entry => !(holdsResult && IsOurs(entry.Name))))
            {
                var path = folder.Path.Length > 0 ? $"{folder.Path}/{entry.Name}" : entry.Name;
                if (!entry.IsFolder)
                {
                    yield return new FoundFile(path, IsClimateGrid(Locations.Join(folder.Real, entry.Name)) ? "a climate grid" : FrameName.WhyNoFrame(path));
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

    private static bool IsOurs(string name) =>
        AtomicFile.IsDraft(name) || name is ResultFolder.Hidden or ResultFolder.SetAside || ResultFolder.ReportFiles.Any(file => file.Split('/')[0] == name);

    private bool IsClimateGrid(string location) => location == request.Firn.Climate || location == request.Grid.CompareClimate;

    private static FoundFile? Enter(IFileTree tree, string folder, bool isInput, out IReadOnlyList<TreeEntry> entries)
    {
        entries = [];
        if (!isInput && Path.GetFileName(folder).StartsWith('.'))
        {
            return new FoundFile(folder, "a hidden folder");
        }

        try
        {
            entries = tree.List(folder);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            return !isInput
                ? new FoundFile(folder, $"a folder that cannot be listed ({fault.Message})", MayHideFrames: true)
                : throw new UnusableInputException($"{tree.Locate(folder)}: the folder cannot be listed ({fault.Message}).", fault);
        }

        return !isInput && entries.Any(entry => entry.Name is FolderStore.Marker or ResultFolder.Marker)
            ? new FoundFile(folder, "icepipe's own results")
            : null;
    }
}
