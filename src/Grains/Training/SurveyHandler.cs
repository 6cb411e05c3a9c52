using IcePipeline.Campaigns.TrainingData;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Formats;
using IcePipeline.Grains.GpuWorker;
using IcePipeline.Pipeline.Prepare;
using IcePipeline.Pipeline.Score.Labels;
using IcePipeline.Storage;

namespace IcePipeline.Grains.Training;

/// <param name="Frames">For each frame, the files that claim to be it, the best first.</param>
internal sealed record SurveyJob(PreparationSettings Preparation, LabelledFiles[][] Frames);

internal sealed record Surveyed(List<LabelledEntry> Frames, List<ReportedFile> Unusable, List<ReportedFile> Unreviewed);

/// <summary>Reads and prepares a shard of labelled frames, and says which can be used.</summary>
internal sealed class SurveyHandler(IStore store, WorkThreads threads) : IShardHandler
{
    public const string Name = "survey";

    public string Kind => Name;

    public async Task<object> RunAsync(ShardWork work, CancellationToken cancellation)
    {
        var (job, answer) = (work.Job<SurveyJob>(), new Surveyed([], [], []));
        var labelled = new LabelledStore(store, job.Preparation);
        foreach (var copies in job.Frames)
        {
            foreach (var files in copies)
            {
                try
                {
                    answer.Frames.Add(await threads.RunAsync(() => labelled.Survey(files), cancellation));
                    break;
                }
                catch (NotAFrameException)
                {
                    // Label files and layer files ordinarily lie beside frames.
                }
                catch (UnreviewedLabelsException untouched)
                {
                    answer.Unreviewed.Add(new ReportedFile(files.Frame, untouched.Message));
                    break;
                }
                catch (UnusableInputException fault)
                {
                    answer.Unusable.Add(new ReportedFile(files.Frame, fault.CauseFor(files.Frame)));
                }
            }
        }

        return answer;
    }
}
