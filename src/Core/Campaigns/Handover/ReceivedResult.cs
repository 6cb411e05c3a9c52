using System.Text.Json;
using IcePipeline.Campaigns.Comparison;
using IcePipeline.Campaigns.Plans;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Models;
using IcePipeline.Outputs;
using IcePipeline.Outputs.About;
using IcePipeline.Pipeline.Correct;
using IcePipeline.Storage;
using IcePipeline.Storage.Files;

namespace IcePipeline.Campaigns.Handover;

/// <summary>A whole result read from its folder alone. Another store may have made it, in another place.</summary>
internal sealed class ReceivedResult
{
    private readonly IFileTree tree;
    private readonly CampaignReport report;
    private readonly Plan plan;
    private readonly RunDocument? run;

    /// <exception cref="UnusableInputException">The folder holds no whole result.</exception>
    public ReceivedResult(string location)
    {
        var faults = new List<string>();
        Folder = Planner.Resolve("The result folder", location, faults);
        tree = faults.Count == 0 ? Locations.OpenTree(Folder) : throw new UnusableInputException(faults);
        (report, run) = (ResultDocuments.Report(tree), RunDocument.Read(tree));
        plan = report.Plan.Deserialize<Plan>(Json.Compact)!;
    }

    public string Folder { get; }

    /// <summary>The result's own copy of its model, or else the model's digest.</summary>
    public string ModelReference => CopyOf(run?.Model) ?? plan.ModelDigest;

    /// <summary>Where its frames are.</summary>
    /// <param name="given">None if they lie where they did.</param>
    /// <exception cref="UnusableInputException">None are given, and they have moved.</exception>
    public IReadOnlyList<string> Inputs(IReadOnlyList<string> given)
    {
        var recorded = run?.Request.Inputs() ?? (report.Input is null ? [] : [report.Input]);
        return given.Count > 0 ? given
            : recorded.Count == 0 ? throw new UnusableInputException($"{Folder} does not name its frames. Say where they are.")
            : recorded.FirstOrDefault(input => !Locations.MayRead(input) || !(Locations.IsFolder(input) || Locations.IsFile(input))) is { } absent
                ? throw new UnusableInputException($"The frames were in {absent}, and cannot be read there now. Say where they are.")
            : recorded;
    }

    /// <summary>The campaign that it would be in a store. A result records no times, so both are that of its report's file.</summary>
    public CampaignRecord Record()
    {
        var (campaign, input, segments) = (CampaignRecord.IdOf(Folder), report.Input ?? "", report.Transects.DistinctBy(transect => transect.Segment).Count());
        var written = Locations.IsBlob(Folder) ? DateTimeOffset.UtcNow : File.GetLastWriteTimeUtc(tree.Locate(ResultFolder.ReportFile));
        var request = WithOwnCopies(run?.Request ?? new CampaignRequest(input, Folder) { Model = report.Model.Name }) with { Output = Folder };
        var status = new CampaignStatus(campaign, report.Frames.AllQuarantined() ? CampaignPhase.Failed : CampaignPhase.Finished, input, Folder)
        {
            Frames = report.Frames,
            Segments = segments,
            SegmentsAssembled = segments,
            Started = written,
            Updated = written,
            Received = true,
        };
        return new CampaignRecord(new RunSetup($"{campaign}/received", request, plan, report.Model, RetryCrashes: false, TraceParent: null), status);
    }

    /// <summary>The request that makes it again, with the result's own copies of the model and the side inputs.</summary>
    /// <param name="frames">None if they lie where they did.</param>
    /// <param name="output">Null to replace the result itself. Any other is compared with it.</param>
    public async Task<CampaignRequest> RemakeAsync(IStore store, IReadOnlyList<string> frames, string? output)
    {
        if (run is null)
        {
            throw new UnusableInputException(
                $"{Folder} has no {AboutFiles.Run}: icepipe {report.ProgramVersion} did not record its command. Give 'icepipe run' the frames, and the settings in {ResultFolder.PlanFile}.");
        }

        var request = run.Request with { Firn = run.Request.Firn with { Ties = [], TiesFile = null } };
        var inputs = Inputs(frames);

        // Labels are not copied. Without them the result has no scores, but keeps the threshold that they gave it.
        var labelled = request.Labels is { } labels && Locations.MayRead(labels) && Locations.IsFolder(labels);
        var named = await new ModelRegistry(store).Names.DigestOfAsync(request.Model) == plan.ModelDigest;
        var elsewhere = output is not null && Planner.Resolve("--out", output, []) != Folder;
        return WithOwnCopies(request) with
        {
            Input = inputs[0],
            MoreInputs = inputs.Count > 1 ? inputs.Skip(1).ToArray() : null,
            Output = output ?? Folder,
            Model = named ? request.Model : ModelReference,
            Engine = plan.Engine,
            Schedule = null,

            // The result's own log holds every correction and tie that was ever given.
            Corrections = elsewhere && tree.List(CorrectionLog.Folder).Count > 0 ? Folder : null,
            Labels = labelled ? request.Labels : null,
            Threshold = labelled ? request.Threshold : plan.Picking.Threshold,
            CompareWith = elsewhere ? Folder : null,
        };
    }

    private CampaignRequest WithOwnCopies(CampaignRequest request) => request.WithSideFiles(given => CopyOf(run?.SideInputs.FirstOrDefault(input => input.Given == given)) ?? given);

    private string? CopyOf(SideInput? input) => input?.Copy is { } path && tree.Describe(path) is not null ? tree.Locate(path) : null;
}
