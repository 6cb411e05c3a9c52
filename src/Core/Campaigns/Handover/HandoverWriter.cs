using IcePipeline.Campaigns.Plans;
using IcePipeline.Campaigns.ResultFolders;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Models;
using IcePipeline.Outputs;
using IcePipeline.Outputs.About;
using IcePipeline.Pipeline.Date.Checks;
using IcePipeline.Storage.Files;

namespace IcePipeline.Campaigns.Handover;

/// <summary>Stages what lets a result be understood, and made again, away from its store.</summary>
internal sealed class HandoverWriter(CampaignRequest request, Plan plan, Model model)
{
    /// <summary>The papers' largest network fits.</summary>
    public const long MaxCopyBytes = 64 << 20;

    private const string ModelFile = $"{AboutFiles.Inputs}/model.safetensors";

    private readonly List<SideInput> inputs = [];

    private SideInput ModelInput => new(request.Model, model.Bytes.Length <= MaxCopyBytes ? ModelFile : null);

    /// <summary>
    /// Each copy is a part of its own. One that has not changed then stays in place throughout publication, which matters when a result is
    /// made again from its own copies.
    /// </summary>
    public List<ResultPart> StageInputs(IFileTree result, string stage)
    {
        var staged = new StagedTree(result, stage);
        if (ModelInput.Copy is not null)
        {
            staged.Write(ModelFile, stream => stream.Write(model.Bytes));
        }

        // The stakes' table of methods is found by lying beside it, and the first file of each name goes into the same folder.
        string?[] beside = request.Stakes is null ? [] : [request.Stakes, StakeSettings.MethodsBeside(request.Stakes)];
        foreach (var location in beside.OfType<string>().Union(request.SideFiles()))
        {
            using var source = SideFile.Grid(location).Open();
            var copy = source.Length <= MaxCopyBytes ? FreePath(Path.GetFileName(location), staged.Written) : null;
            if (copy is not null)
            {
                staged.Write(copy, source.CopyTo);
            }

            inputs.Add(new SideInput(location, copy));
        }

        return [.. staged.Written.Select(path => new ResultPart(path, stage, [], [new ResultFolder(staged).Measure(path)]))];
    }

    public RunAccount StageAccount(ResultFolder folder, CampaignReport report)
    {
        var account = new MethodsParagraph(report, plan, model.Card).Account(request.CommandLine);
        AboutFiles.Write(folder, account, inputs.Append(ModelInput).Where(input => input.Copy is null).Select(input => input.Given));
        folder.WriteText(AboutFiles.Run, Json.Text(new RunDocument(RunDocument.CurrentVersion, request with { Replace = false }, ModelInput, inputs)));
        return account;
    }

    // A core is named after its file, so a second file of one name keeps that and goes into a numbered folder.
    private static string FreePath(string name, IEnumerable<string> taken) => Enumerable.Range(1, int.MaxValue)
        .Select(number => number == 1 ? $"{AboutFiles.Inputs}/{name}" : $"{AboutFiles.Inputs}/{number}/{name}")
        .First(path => !taken.Contains(path, StringComparer.OrdinalIgnoreCase));
}
