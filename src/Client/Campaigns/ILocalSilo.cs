using IcePipeline.Storage;

namespace IcePipeline.Client.Campaigns;

/// <summary>A silo inside this process. The program supplies it, since this library has no grains and no Torch.</summary>
internal interface ILocalSilo : IAsyncDisposable
{
    IGrainFactory Grains { get; }
}

internal delegate Task<ILocalSilo> StartSilo(IStore store, CancellationToken cancellation);
