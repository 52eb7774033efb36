"""What `convert` says of marks that look like fits. It does so even if their own kind cannot read them."""

from ..messages import Message

BEARING_CLASS = Message("bearing_class", "This is a bearing seat, not a plain fit. Use read to get its limits.")
THREAD_CLASS = Message("thread_class", "This is a thread, not a plain fit. Use read to get its limits.")
