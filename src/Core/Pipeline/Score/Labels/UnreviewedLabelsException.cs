using IcePipeline.Common;

namespace IcePipeline.Pipeline.Score.Labels;

/// <summary>The labels are a model's own picks, which no person has changed or checked. They are no fault, but nothing can be learnt from them.</summary>
internal sealed class UnreviewedLabelsException()
    : UnusableInputException("its labels are icepipe's own picks, and nobody has changed or checked any of them.");
