import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useId, useRef } from 'preact/hooks';

interface ChoiceProps<Value extends string> {
  label: string;
  value: Value;
  options: Record<Value, string>;
  onChange(value: NoInfer<Value>): void;
}

/** A few options, all in view. */
export function Choice<Value extends string>({
  label,
  value,
  options,
  onChange,
}: ChoiceProps<Value>): JSX.Element {
  return (
    <fieldset class="choice" aria-label={label}>
      {(Object.keys(options) as Value[]).map((option) => (
        <button key={option} type="button" aria-pressed={option === value} onClick={() => onChange(option)}>
          {options[option]}
        </button>
      ))}
    </fieldset>
  );
}

export function Field({
  label,
  children,
}: {
  label: string;
  children: (id: string) => ComponentChildren;
}): JSX.Element {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{label}</label>
      {children(id)}
    </div>
  );
}

interface InputProps {
  label: string;
  value: string;
  onChange(value: string): void;
}

export function Select({
  label,
  value,
  onChange,
  options,
}: InputProps & { options: readonly (readonly [value: string, text: string])[] }): JSX.Element {
  return (
    <Field label={label}>
      {(id) => (
        <select id={id} value={value} onChange={(event) => onChange(event.currentTarget.value)}>
          {options.map(([option, text]) => (
            <option key={option} value={option}>
              {text}
            </option>
          ))}
        </select>
      )}
    </Field>
  );
}

export function HoursInput({
  label,
  value,
  onChange,
  required,
}: InputProps & { required?: boolean }): JSX.Element {
  return (
    <Field label={`${label} (h)`}>
      {(id) => (
        <input
          id={id}
          type="number"
          min={0}
          step="any"
          required={required}
          value={value}
          onInput={(event) => onChange(event.currentTarget.value)}
        />
      )}
    </Field>
  );
}

/** Hours since hour 0, or a local date and time where the scenario has dates. The server reads both. */
export function InstantInput({ dated, ...input }: InputProps & { dated: boolean }): JSX.Element {
  if (!dated) return <HoursInput {...input} />;
  return (
    <Field label={input.label}>
      {(id) => (
        <input
          id={id}
          type="datetime-local"
          value={input.value}
          onInput={(event) => input.onChange(event.currentTarget.value)}
        />
      )}
    </Field>
  );
}

export function Form({ onSubmit, children }: { onSubmit(): void; children: ComponentChildren }): JSX.Element {
  return (
    <form
      class="form"
      onSubmit={(event) => {
        event.preventDefault();
        onSubmit();
      }}
    >
      {children}
    </form>
  );
}

export function Dialog({
  title,
  onClose,
  children,
}: {
  title: string;
  onClose(): void;
  children: ComponentChildren;
}): JSX.Element {
  const dialog = useRef<HTMLDialogElement>(null);
  useEffect(() => {
    const opener = document.activeElement;
    dialog.current?.showModal();
    return () => void (opener instanceof HTMLElement && setTimeout(() => opener.focus()));
  }, []);
  return (
    <dialog ref={dialog} aria-label={title} onClose={onClose}>
      <div class="stack">
        <div class="spread">
          <h2>{title}</h2>
          <button type="button" onClick={onClose}>
            Close
          </button>
        </div>
        {children}
      </div>
    </dialog>
  );
}

/** Says why there is nothing to see, and what to do about it. */
export const Empty = ({ children }: { children: ComponentChildren }): JSX.Element => (
  <p class="empty">{children}</p>
);

export const Problem = ({ message }: { message: string | undefined }): JSX.Element | null =>
  message === undefined ? null : (
    <p class="problem" role="alert">
      {message}
    </p>
  );
