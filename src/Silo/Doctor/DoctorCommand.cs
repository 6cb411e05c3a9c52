using IcePipeline.Client.Campaigns;
using IcePipeline.Client.Cluster;
using IcePipeline.Client.Commands;

namespace IcePipeline.Silo.Doctor;

internal static class DoctorCommand
{
    public static Verb Create() =>
        new Verb("doctor", "Check the native libraries, the devices, and the store or cluster, and say what to do about a fault.", "icepipe doctor --cluster 127.0.0.1")
        {
            LocalCampaigns.StoreOption, ClusterFlags.Cluster, ClusterFlags.Tls,
        }.Does(async call =>
        {
            var clustered = ClusterFlags.IsGiven(call);
            var store = call.Get(LocalCampaigns.StoreOption) ?? LocalCampaigns.DefaultStore();
            List<Diagnosis> checks =
            [
                DoctorChecks.Program(),
                DoctorChecks.Variables(call.Parsed.RootCommandResult.Command, Environment.GetEnvironmentVariables().Keys.Cast<string>()),
                await DoctorChecks.TorchAsync(),
                await DoctorChecks.PicturesAsync(),
                clustered ? await DoctorChecks.ClusterAsync(() => ClusterFlags.ConnectAsync(call)) : await DoctorChecks.StoreAsync(store, call.Cancellation),
            ];
            if (!clustered && Directory.Exists(store))
            {
                checks.Add(DoctorChecks.Space(Path.GetFullPath(store)));
            }

            var healthy = checks.TrueForAll(check => check.Health != Health.Failed);
            return call.Answer(
                new { Healthy = healthy, Checks = checks },
                checks.SelectMany(Lines),
                healthy ? ExitCode.Done : ExitCode.Failed);
        });

    private static IEnumerable<string> Lines(Diagnosis check)
    {
        yield return $"{Options.Spelling(check.Health),-8}{check.Check,-10}{check.Found}";
        if (check.Advice is not null)
        {
            yield return $"{"",18}{check.Advice}";
        }
    }
}
