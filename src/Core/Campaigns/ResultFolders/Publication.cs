using System.Collections.Concurrent;
using IcePipeline.Outputs;
using IcePipeline.Outputs.Exports;
using IcePipeline.Storage;
using IcePipeline.Storage.Files;

namespace IcePipeline.Campaigns.ResultFolders;

/// <summary>
/// Puts a staged result in the place of the earlier one. This is the only code that changes a result folder's visible files. It deletes a
/// file only if the manifest has its checksum, and sets any other aside. It can be killed anywhere and done again.
/// </summary>
/// <param name="segments">The new result's parts. They are enumerated several times, and never held together.</param>
internal sealed class Publication(IFileTree tree, IEnumerable<ResultPart> segments)
{
    private const int ThreadsForBlobs = 16;

    private readonly ResultFolder result = new(tree);
    private readonly Manifest manifest = new(tree);
    private readonly SetAside setAside = new(tree);

    /// <summary>Whether all of a part's files are staged or published, and intact, so that they need not be made again.</summary>
    public static bool IsReady(IFileTree tree, ResultPart part)
    {
        var (result, published) = (new ResultFolder(tree), new Manifest(tree).Contains(part));
        var publication = new Publication(tree, [part]);
        return part.Files.All(file => result.Has(StagedCopy(part, file).Path) ? result.Holds(StagedCopy(part, file)) : published && result.Holds(file))
            && publication.LayerFolders(part).All(folder => folder.FindChanged() is null);
    }

    /// <summary>The files that publishing would set aside. It changes nothing.</summary>
    public IEnumerable<string> FilesToSetAside()
    {
        var (staying, leaving) = (Staying(), new CompactSet());
        foreach (var file in manifest.Parts().Where(part => !staying.Contains(part.Digest())).SelectMany(part => part.Files).Where(IsOrdinary))
        {
            leaving.Add(file.Path);
            if (result.Differs(file))
            {
                yield return file.Path;
            }
        }

        var inTheWay = segments.SelectMany(Staged).Where(file => IsOrdinary(file) && !leaving.Contains(file.Path) && result.Differs(file));
        var correctedSinceAssembly = segments.SelectMany(LayerFolders).Select(folder => folder.FindChanged()).OfType<WrittenFile>();
        foreach (var path in inTheWay.Concat(correctedSinceAssembly).Select(file => file.Path).Concat(manifest.UnrecordedReportFiles()))
        {
            yield return path;
        }
    }

    /// <param name="report">The staged files at the top of the folder.</param>
    /// <param name="beforeReport">Runs when the segments are in place, and the folder is not yet marked as whole.</param>
    public void Publish(ResultPart report, Action beforeReport, CancellationToken cancellation)
    {
        RequireFiles(segments.Append(report));
        var (staying, unrecorded) = (Staying(), manifest.UnrecordedReportFiles());
        var foldersInUse = segments.Append(report).SelectMany(part => part.Files).Select(file => file.Folder()).Append("").ToHashSet(StringComparer.Ordinal);

        // The folder is whole exactly while report.json is there, so that goes first and comes last.
        var oldReport = manifest.Parts().SelectMany(part => part.Files).FirstOrDefault(IsReport);
        Remove(oldReport ?? WrittenFile.Unverifiable(ResultFolder.ReportFile));
        unrecorded.ForEach(path => Remove(WrittenFile.Unverifiable(path)));
        ForEach(manifest.Parts().Where(part => !staying.Contains(part.Digest())), part => Remove(part, foldersInUse), cancellation);
        ForEach(segments, Place, cancellation);
        beforeReport();
        Place(report);
        ClearStages();
    }

    private static WrittenFile StagedCopy(ResultPart part, WrittenFile file) => file with { Path = StagedTree.PathOf(part.Stage, file.Path) };

    private static bool IsReport(WrittenFile file) => file.Path == ResultFolder.ReportFile;

    // People correct picks in the layer files, and LayerFileFolder has its own rule for them: a corrected folder stays in place.
    private static bool IsLayerFile(WrittenFile file) => file.Path.StartsWith($"{LayerFileFolder.Root}/", StringComparison.Ordinal);

    private static bool IsOrdinary(WrittenFile file) => !IsLayerFile(file) && !file.IsMarker();

    private HashSet<string> Staying() => [.. segments.Select(part => part.Digest())];

    // A part lists a corrected layer file with the person's checksum. What an earlier try staged under that name must not be published.
    private IEnumerable<WrittenFile> Staged(ResultPart part) =>
        part.Files.Where(file => IsLayerFile(file) ? result.Holds(StagedCopy(part, file)) : result.Has(StagedCopy(part, file).Path));

    private List<LayerFileFolder> LayerFolders(ResultPart part) =>
        [.. Staged(part with { Files = [.. part.Files.Where(IsLayerFile)] }).Select(file => file.Folder()).Distinct().Select(path => new LayerFileFolder(result, path))];

    // On Azure each move is several requests, and the folder has no report until all are done. The threads wait, so they are not the pool's.
    private void ForEach(IEnumerable<ResultPart> parts, Action<ResultPart> change, CancellationToken cancellation)
    {
        var threads = Locations.IsBlob(tree.Locate("")) ? ThreadsForBlobs : 1;
        var shares = Partitioner.Create(parts, EnumerablePartitionerOptions.NoBuffering).GetPartitions(threads);
        Task.WhenAll(shares.Select(share => Task.Factory.StartNew(() => Work(share), TaskCreationOptions.LongRunning))).GetAwaiter().GetResult();

        void Work(IEnumerator<ResultPart> share)
        {
            using (share)
            {
                while (share.MoveNext())
                {
                    cancellation.ThrowIfCancellationRequested();
                    change(share.Current);
                }
            }
        }
    }

    private void RequireFiles(IEnumerable<ResultPart> parts)
    {
        foreach (var part in parts)
        {
            var published = manifest.Contains(part);
            if (part.Files.Except(Staged(part)).FirstOrDefault(file => !((published || IsLayerFile(file)) && result.Has(file.Path))) is { } missing)
            {
                throw new IOException($"{tree.Locate(missing.Path)} was removed while the campaign ran. Running it again makes it anew.");
            }
        }
    }

    private void Remove(ResultPart part, HashSet<string> foldersInUse)
    {
        var files = part.Files.Where(file => !IsLayerFile(file)).ToList();
        files.ForEach(Remove);
        foreach (var folder in files.Select(file => file.Folder()).Distinct())
        {
            result.RemoveDrafts(folder);
            if (!foldersInUse.Contains(folder))
            {
                tree.Delete(folder);
            }
        }

        manifest.Remove(part);
    }

    private void Remove(WrittenFile file)
    {
        if (!file.IsMarker() && result.Differs(file))
        {
            setAside.Move(file.Path);
        }
        else if (result.Has(file.Path))
        {
            tree.Delete(file.Path);
        }
    }

    private void Place(ResultPart part)
    {
        if (!manifest.Contains(part))
        {
            // Finishing a folder into which nothing was written empties it.
            LayerFolders(part).FindAll(folder => folder.FindChanged() is null).ForEach(folder => folder.Finish());
            manifest.Add(part);
        }

        foreach (var file in Staged(part).OrderBy(IsReport))
        {
            if (!file.IsMarker() && result.Differs(file))
            {
                setAside.Move(file.Path);
            }

            tree.Move(StagedCopy(part, file).Path, file.Path);
        }
    }

    private void ClearStages()
    {
        try
        {
            foreach (var stage in tree.List(StagedTree.Stages).Select(entry => $"{StagedTree.Stages}/{entry.Name}"))
            {
                tree.List(stage).ToList().ForEach(entry => tree.Delete($"{stage}/{entry.Name}"));
                tree.Delete(stage);
            }
        }
        catch (IOException)
        {
            // A late worker is writing there. The result is whole, and the next run clears what is left.
        }
    }
}
