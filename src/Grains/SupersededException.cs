namespace IcePipeline.Grains;

/// <summary>Another loop has taken the work over, and this one must end without a trace.</summary>
internal sealed class SupersededException : Exception;
