using System.CommandLine;
using IcePipeline.Client.Campaigns;
using IcePipeline.Client.Cluster;
using IcePipeline.Client.Commands;
using IcePipeline.Models;
using IcePipeline.Pipeline.Detect;

namespace IcePipeline.Client.Models;

internal static class ImportCommand
{
    public static Verb Create()
    {
        var file = new Argument<string>("FILE") { Description = "Safetensors, or a PyTorch state dict (.pth). Only its tensors are read." };
        var name = new Option<string?>("--name") { Description = "Also move this name to it." };
        var architecture = Options.Choice<Architecture>("--architecture", "Which wavelet network it is; WaveNet and Skip-WaveNet have the same shapes.");
        var wavelet = Options.Choice<Wavelet>("--wavelet", "The wavelet it was trained with.");
        var threshold = new Option<double?>("--threshold") { Description = "The probability from which a crest is a layer. [default: its card's, else 0.5]", HelpName = "P" };
        var rowNs = new Option<double?>("--row-ns") { Description = "The two-way time of a row that it expects. [default: its card's, else 0.21]", HelpName = "NS" };
        var columnM = new Option<double?>("--column-m") { Description = "The ground distance of a column that it expects. [default: its card's, else 14.5]", HelpName = "M" };
        return new Verb("import", "Put a file's weights in the store as a model.", "icepipe models import net.pth --architecture skip-wave-net --wavelet dmey --name theirs")
        {
            file, name, architecture, wavelet, threshold, rowNs, columnM, LocalCampaigns.StoreOption, ClusterFlags.Cluster, ClusterFlags.Tls,
        }.Does(async call =>
        {
            if (call.Get(name) is not null)
            {
                ModelNames.Check(call.Get(name)!);
            }

            var settings = new ImportSettings(call.Get(architecture), call.Get(wavelet), call.Get(threshold), call.Get(rowNs) / 1e9, call.Get(columnM));
            var (model, registry) = (ModelImport.Read(call.Get(file), ModelRegistry.ReadFile(call.Get(file)), settings), await ModelsCommand.RegistryAsync(call));
            await registry.AddAsync(model, call.Cancellation);
            if (call.Get(name) is { } chosen)
            {
                await registry.Names.PromoteAsync(chosen, model.Digest, call.Cancellation);
            }

            if (model.Card is { Training: null, Network: not null })
            {
                await call.Notes.WriteLineAsync(
                    "It will see pictures as icepipe prepares them: flattened, and in multiples of the noise. If it learnt from others, " +
                    "score it with 'icepipe models compare', or fine-tune it with 'icepipe train --from', before you trust it.");
            }

            return call.Answer(await ModelView.OfAsync(model, registry, call.Cancellation), [$"Imported {ModelRegistry.Short(model.Digest)}: {model.Card.Summary}."]);
        });
    }
}
