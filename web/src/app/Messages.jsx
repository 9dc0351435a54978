import { runtime, startPython } from "../python/client.js";
import { clearError, error, notice } from "../state/notices.js";
import { storageTrouble } from "../state/saving.js";
import { Button, Icon } from "../ui/index.js";

/** The one error banner, a standing warning while work is not being saved, and the passing notice. */
export function Messages() {
  const { phase, cause } = runtime.value;
  const failed = phase === "failed";
  const lines = [
    error.value?.text,
    failed && `Python could not start: ${cause}. Check your connection, then retry.`,
  ];
  const action = notice.value?.action;
  return (
    <>
      {lines.some(Boolean) && (
        <div class="callout danger error-banner" role="alert" data-testid="error">
          <Icon name="alert" />
          <p>{lines.filter(Boolean).join("\n")}</p>
          {failed && (
            <Button small onClick={startPython}>
              Retry
            </Button>
          )}
          {error.value && <Button small variant="quiet" icon="close" title="Dismiss" onClick={clearError} />}
        </div>
      )}
      {storageTrouble.value && storageTrouble.value !== error.value?.text && (
        <p class="callout warning">{storageTrouble.value}</p>
      )}
      <div class="notice-place" role="status">
        {notice.value && (
          <div class="notice">
            <p>{notice.value.text}</p>
            {action && (
              <Button small variant="primary" onClick={action.run}>
                {action.label}
              </Button>
            )}
            <Button
              small
              variant="quiet"
              icon="close"
              title="Dismiss"
              onClick={() => {
                notice.value = null;
              }}
            />
          </div>
        )}
      </div>
    </>
  );
}
