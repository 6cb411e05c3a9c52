using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Formats;
using IcePipeline.Outputs;
using IcePipeline.Outputs.Exports;
using IcePipeline.Pipeline.Correct;
using IcePipeline.Pipeline.Read;
using IcePipeline.Pipeline.Score.Labels;
using IcePipeline.Storage;
using IcePipeline.Storage.Files;

namespace IcePipeline.Campaigns.Corrections;

/// <summary>Brings what a request names, and what the picker has saved in the result folder, into the campaign's log. Doing it again adds nothing.</summary>
internal sealed class CorrectionIntake(string output, DateTimeOffset now)
{
    private readonly IFileTree _result = Locations.OpenTree(output);
    private readonly CorrectionLog _log = new(Locations.OpenTree(output));
    private readonly List<string> _warnings = [];

    /// <summary>What can be found wrong before a run begins. It writes nothing.</summary>
    public static IEnumerable<string> Faults(CampaignRequest request)
    {
        try
        {
            if (request.Corrections is { Length: > 0 } location && !Locations.IsFolder(location) && !IsMatFile(location) && !IsKeptButGone(location, request.Output))
            {
                CorrectionTable.Read(SideFile.Table(location));
            }

            TieConversion.Ties(request.Firn);
            return [];
        }
        catch (UnusableInputException fault)
        {
            return [fault.Message];
        }
    }

    /// <returns>The corrections in force afterwards.</returns>
    /// <exception cref="UnusableInputException">A file cannot be used, or a tie point is ambiguous.</exception>
    public RunCorrections Take(CampaignRequest request)
    {
        var ties = TieConversion.Convert(request, [.. _log.Entries().Select(entry => entry.Source)]);
        if (request.Corrections is { } location)
        {
            TakeFrom(location);
        }

        TakeSavedLayerFiles();
        ties.ForEach(tie => _log.Add([tie.Correction], tie.Source, now));
        return new RunCorrections(_log.Active(), _warnings);
    }

    /// <summary>The exported layer files that someone has saved again. One that cannot be read is left alone, and named.</summary>
    public void TakeSavedLayerFiles()
    {
        if (_result.List("").Any(entry => entry is { Name: LayerFileFolder.Root, IsFolder: true, LinkTarget: null }))
        {
            var folder = Locations.OpenTree(_result.Locate(LayerFileFolder.Root));
            TakeLayerFiles(folder, folder.AllFiles(), LayerFileFolder.Root, fault => _warnings.Add($"A layer file was not used as a correction. {fault.Message}"));
        }
    }

    private static bool IsMatFile(string path) => path.EndsWith(".mat", StringComparison.OrdinalIgnoreCase);

    private static bool IsKeptButGone(string location, string output) => !Locations.IsFile(location) && !Locations.IsFolder(location)
        && output.Length > 0 && new CorrectionLog(Locations.OpenTree(output)).Entries().Any(entry => entry.Source == location);

    private void TakeFrom(string location)
    {
        if (IsKeptButGone(location, output))
        {
            _warnings.Add($"--corrections {location} is no longer there. What it held is kept in {CorrectionLog.Folder}/, and still applies.");
        }
        else if (!Locations.IsFolder(location) && !IsMatFile(location))
        {
            TakeTable(location);
        }
        else if (!Locations.IsFolder(location))
        {
            TakeLayerFiles(Locations.OpenTree(Locations.Parent(location)), [FrameName.FileName(location)], location, fault => throw fault);
        }
        else if (new[] { location, Locations.Parent(location) }.Take(FrameName.FileName(location) == CorrectionLog.Folder ? 2 : 1)
            .Select(folder => new CorrectionLog(Locations.OpenTree(folder))).FirstOrDefault(log => log.Entries().Any()) is { } other)
        {
            _log.CopyFrom(other);
        }
        else if (Locations.OpenTree(location) is var folder && !folder.AllFiles().Any(IsMatFile))
        {
            throw new UnusableInputException($"--corrections {location}: the folder has no layer files (.mat), and is not a result with corrections. A table is given by its own name.");
        }
        else if (TakeLayerFiles(folder, folder.AllFiles(), location, fault => throw fault) == 0)
        {
            _warnings.Add($"--corrections {location}: none of its files is a layer file that someone has changed, so it corrects nothing.");
        }
    }

    /// <summary>A table that was edited takes the place of its earlier version.</summary>
    private void TakeTable(string location)
    {
        var (rows, undone) = CorrectionTable.Read(SideFile.Table(location));
        var (before, listed) = (Taken(location), rows.Select(row => row.Id()).Except(undone).ToHashSet());
        List<Correction> added = [.. rows.Where(row => listed.Contains(row.Id()) && !before.ContainsKey(row.Id())).DistinctBy(row => row.Id())];
        var active = _log.Active().Select(kept => kept.Id).ToHashSet();
        List<string> dropped = [.. before.Keys.Where(id => !listed.Contains(id))], withdrawn = [.. dropped.Union(undone.Where(active.Contains))];
        if (added.Count + withdrawn.Count > 0)
        {
            _log.Append(new LogEntry(now, location, added, withdrawn));
        }

        if (dropped.Except(undone).Count() is > 0 and var count)
        {
            _warnings.Add($"{location} no longer has {Words.Count(count, "correction")} that it had before. What it lacks is not applied, and stays in the history in {CorrectionLog.Folder}/.");
        }

        var everAdded = _log.Entries().SelectMany(entry => entry.Added).Select(correction => correction.Id());
        _warnings.AddRange(undone.Except(everAdded).Select(id => $"{location}: there is no correction {InputFile.List([id])} to undo."));
    }

    /// <returns>How many of the files are layer files that someone has changed.</returns>
    private int TakeLayerFiles(IFileTree folder, IEnumerable<string> paths, string source, Action<UnusableInputException> unusable)
    {
        var (before, added, changed) = (Taken(source), new List<Correction>(), 0);
        foreach (var path in paths.Where(path => IsMatFile(path) && !FrameName.FileName(path).StartsWith("layer_", StringComparison.OrdinalIgnoreCase)))
        {
            try
            {
                InputLimits.Check($"{folder.Locate(path)}: its size in bytes", folder.Describe(path)?.Length ?? 0, InputLimits.LayerFileBytes);
                var bytes = new ResultFolder(folder).Read(path) ?? throw new UnusableInputException($"{folder.Locate(path)}: the file is empty or missing.");
                if (!LayerFileFolder.IsUntouched(bytes))
                {
                    _ = LayerFileLabels.Read(folder.Locate(path), bytes) ?? throw new UnusableInputException($"{folder.Locate(path)}: it is not a layer file of the Open Polar Radar picker.");
                    var correction = new Correction(CorrectionAction.Layers, [new RadarPoint(FrameName.Parse(path).Id, 0)]) { LayerFile = _log.KeepLayerFile(bytes) };
                    added.AddRange(before.ContainsKey(correction.Id()) ? [] : [correction]);
                    changed++;
                }
            }
            catch (UnusableInputException fault)
            {
                unusable(fault);
            }
        }

        if (added.Count > 0)
        {
            // A frame's new file takes the place of its earlier one.
            var frames = added.Select(correction => correction.Points[0].Frame).ToHashSet();
            _log.Append(new LogEntry(now, source, added, [.. before.Where(kept => frames.Contains(kept.Value.Points[0].Frame)).Select(kept => kept.Key)]));
        }

        return changed;
    }

    /// <summary>What a source held when it was last read, by id. What was undone elsewhere since then is among it, and so is not taken again.</summary>
    private Dictionary<string, Correction> Taken(string source)
    {
        var taken = new Dictionary<string, Correction>();
        foreach (var entry in _log.Entries().Where(entry => entry.Source == source))
        {
            entry.Undone.ToList().ForEach(id => taken.Remove(id));
            entry.Added.ToList().ForEach(correction => taken[correction.Id()] = correction);
        }

        return taken;
    }
}
